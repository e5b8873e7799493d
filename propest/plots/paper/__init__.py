"""Bokeh figures drawn again by Matplotlib, for print. `snapshot` and `formats` work without loading Matplotlib."""
