"""Where the first release's ``app.py``, and its installed command, look for the server."""

from dashboards.serving.server import main

__all__ = ["main"]
