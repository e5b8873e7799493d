"""On a touch screen, a swipe up or down a plot scrolls the page. A drag that starts sideways still zooms."""

from pathlib import Path

import panel as pn


class Touch(pn.custom.JSComponent):
    """One serves every figure of the page."""

    _bundle = Path(__file__).with_name("touch.js")
