"""Which peaks of a histogram the data support, where they lie, and where its density surely rises or falls."""
