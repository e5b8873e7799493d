"""Trial pdfs, and Monte-Carlo studies on them."""
