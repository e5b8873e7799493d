"""What all packages share: checks, errors, limits, notes, wording, compile options and threads."""
