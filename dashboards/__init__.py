"""The browser dashboard: views over the models in `propest.models`. Its one public name is `page`."""

from dashboards.pages import page

__all__ = ["page"]
