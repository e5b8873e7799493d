"""De-noising of histograms and series."""
