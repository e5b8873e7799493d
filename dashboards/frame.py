"""The Material page around everything: its bar, its sidebar and its two themes."""

import panel as pn
import panel_material_ui as mui
from panel.util import edit_readonly

from dashboards.parts.form import Form
from dashboards.parts.page import SIDEBAR_WIDTH
from propest._core.resources import ASSETS

_BAR_COLOUR = "#0b5c8f"
_SHAPE = {"shape": {"borderRadius": 6}, "typography": {"button": {"textTransform": "none"}}}
_THEME = {
    "light": {"palette": {"primary": {"main": _BAR_COLOUR}}, **_SHAPE},
    "dark": {"palette": {"primary": {"main": "#6db6e8"}}, **_SHAPE},
}
# On a phone a drawer would cover the plot that it controls, so the controls take the lower part of the screen.
_ON_A_PHONE = {
    "flexDirection": "column-reverse",
    "height": "100dvh",
    "& > main.main": {"margin": 0, "minHeight": 0, "flex": "1 1 0"},
    "& > nav .MuiDrawer-root": {"height": "auto"},
    "& .MuiDrawer-paper.sidebar": {
        "width": "100%",
        "height": "min(var(--controls-height, 34dvh), 34dvh)",  # A lesson's step sets it, in sight.js.
        "borderTop": f"3px solid {_BAR_COLOUR}",
    },
    "& .MuiDrawer-paper.sidebar[style*=hidden], & .sidebar > .MuiToolbar-root": {"display": "none"},
    "& .header a:has(.title)": {"display": "none !important"},
    "& .header .MuiIconButton-edgeStart": {"marginRight": 0},
}
_FRAME_STYLE = {
    "& .MuiAppBar-root": {"bgcolor": _BAR_COLOUR, "color": "#fff"},
    # The frame keeps a nameless, empty progress bar, which a screen reader would announce.
    "& .MuiLinearProgress-root": {"display": "none"},
    "&.mui-dark": {"colorScheme": "dark"},
    "@media (max-width: 599px)": _ON_A_PHONE,
}


def frame_around(header: list[pn.viewable.Viewable], sidebar: list[pn.Column | Form], main: pn.Column) -> mui.Page:
    frame = mui.Page(
        title="propest",
        favicon=ASSETS / "web" / "logo.svg",
        header=header,
        sidebar=sidebar,
        main=[main],
        sidebar_width=SIDEBAR_WIDTH,
        theme_config=_THEME,
        busy_indicator=None,
        sidebar_resizable=False,  # Its handle is out of a keyboard's reach.
        sidebar_variant="persistent",
        sx=_FRAME_STYLE,
    )
    # The frame follows the server's global busy flag, which would keep it alive and wake it at anyone's move.
    with edit_readonly(frame):
        frame.busy = False
    return frame
