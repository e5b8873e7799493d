"""The automatic de-noiser: an average over many smooth models of the log-intensity, weighted by their evidence."""
