"""The De-noise page."""
