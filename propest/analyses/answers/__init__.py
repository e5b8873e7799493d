"""From a table of answers, in any of its layouts, to proportions and their comparison."""
