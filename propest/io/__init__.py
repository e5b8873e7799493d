"""Reading tables, binning values and writing results."""
