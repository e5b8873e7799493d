"""One visitor's dashboard: the frame, the pages in it, and the link that holds their settings."""

import importlib
from collections.abc import Mapping
from typing import Any
from urllib.parse import urlencode

import panel as pn
import panel_material_ui as mui

from dashboards.parts.page import SIDEBAR_WIDTH, Page
from dashboards.parts.text import text, write
from dashboards.scheduler import SessionScheduler
from propest.models.links import LINK_VERSION, apply_query, linked_names, to_query
from propest.resources import ASSETS

pn.extension("tabulator")

PAGES = {"coverage": "Coverage", "prior": "Prior", "denoise": "De-noise"}
FIRST_PAGE = "denoise"
# Browsers limit how often a page may rewrite its address.
_LINK_DELAY_MS = 400

_SHAPE = {"shape": {"borderRadius": 6}, "typography": {"button": {"textTransform": "none"}}}
_THEME = {
    "light": {"palette": {"primary": {"main": "#0b5c8f"}}, **_SHAPE},
    "dark": {"palette": {"primary": {"main": "#6db6e8"}}, **_SHAPE},
}


def page_type(name: str) -> type[Page]:
    """Imported on first use, so that the first page does not wait for the libraries of the others."""
    return getattr(importlib.import_module(f"dashboards.{name}.page"), f"{name.capitalize()}Page")


class Shell:
    def __init__(self) -> None:
        self._document = pn.state.curdoc
        self._scheduler = SessionScheduler(self._document)
        self._pages: dict[str, Page] = {}
        self._current = ""
        self._link_timer: Any = None
        self._problems = text(kind="error")
        self._sidebar = pn.Column(sizing_mode="stretch_width", margin=(6, 4, 0, 0))
        self._main = pn.Column(self._problems, sizing_mode="stretch_width")
        self._menu = mui.RadioButtonGroup(
            options={label: name for name, label in PAGES.items()},
            size="small",
            align="center",
            margin=(0, 10, 0, 24),
            css_classes=["pages"],
            sx={
                "& .MuiToggleButton-root": {
                    "color": "#fff",
                    "border": 0,
                    "px": 1.5,
                    "fontSize": "15px",
                    "whiteSpace": "nowrap",
                },
                "& .MuiToggleButton-root.Mui-selected": {"color": "#fff", "bgcolor": "rgba(255,255,255,0.22)"},
            },
        )
        logo = ASSETS / "web" / "logo.svg"
        self.frame = mui.Page(
            title="propest",
            favicon=logo,
            header=[self._menu],
            sidebar=[self._sidebar],
            main=[self._main],
            sidebar_width=SIDEBAR_WIDTH,
            theme_config=_THEME,
            busy_indicator=None,
            sx={"& .MuiAppBar-root": {"bgcolor": "#0b5c8f", "color": "#fff"}},
        )
        self.follow_link({name: values[-1].decode(errors="replace") for name, values in pn.state.session_args.items()})
        self._menu.param.watch(lambda event: self.open(event.new), "value")
        pn.state.on_session_destroyed(self._close)
        pn.state.onload(self._schedule_link)

    def follow_link(self, query: Mapping[str, str]) -> None:
        """Open the link's page with its settings, and name any value that cannot be used."""
        settings = {key: value for key, value in query.items() if key != "theme" and not key.startswith("bokeh-")}
        name, version, problems = settings.pop("page", FIRST_PAGE), settings.pop("v", str(LINK_VERSION)), []
        if name not in PAGES:
            problems.append(f"Ignored page={name[:60]}. The pages are: {', '.join(PAGES)}.")
            name = FIRST_PAGE
        if version != str(LINK_VERSION):
            problems.append(
                f"This link has format v={version[:20]}, which is unknown here, so it may open differently."
            )
        problems += self.open(name, settings)
        write(self._problems, "\n".join(problems[:20]))

    def open(self, name: str, settings: Mapping[str, str] | None = None) -> list[str]:
        kind = page_type(name)
        model = self._pages[name].model if name in self._pages else kind.model_type(scheduler=self._scheduler)
        problems = apply_query(model, settings or {})
        if name not in self._pages:
            self._pages[name], model.follow_link = kind(model), self.follow_link
            model.param.watch(self._schedule_link, linked_names(model))
            self._sidebar.append(self._pages[name].sidebar)
            self._main.append(self._pages[name].main)
        if name != self._current:
            self._current = self._menu.value = name
            for other, page in self._pages.items():
                page.sidebar.visible = page.main.visible = other == name
            write(self._problems, "")
            self._schedule_link()
        return problems

    def _schedule_link(self, *_: Any) -> None:
        if self._link_timer is None and pn.state.loaded:
            self._link_timer = self._document.add_timeout_callback(self._write_link, _LINK_DELAY_MS)

    def _write_link(self) -> None:
        self._link_timer = None
        query = {"page": self._current, "v": LINK_VERSION, **to_query(self._pages[self._current].model)}
        theme = {"theme": "dark"} if self.frame.dark_theme else {}
        pn.state.location.search = "?" + urlencode(query | theme, safe="(),")

    def _close(self, _: Any) -> None:
        self._scheduler.close()
        for page in self._pages.values():
            page.model.close()
        self._pages.clear()


def create_dashboard() -> mui.Page:
    return Shell().frame
