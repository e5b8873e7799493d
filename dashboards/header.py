"""The bar at the top: the pages, and the menu of lessons."""

from collections.abc import Callable, Mapping

import panel_material_ui as mui
from bokeh.document import Document
from bokeh.models import CustomJS

from dashboards.lessons import Lesson

BAR_COLOUR = "#0b5c8f"
_ON_THE_BAR = {"color": "#fff", "border": 0, "px": 1.3, "fontSize": "15px", "whiteSpace": "nowrap"}


def page_menu(pages: Mapping[str, str]) -> mui.RadioButtonGroup:
    return mui.RadioButtonGroup(
        options={label: name for name, label in pages.items()},
        size="small",
        align="center",
        margin=(0, 4, 0, 8),
        css_classes=["pages"],
        sx={
            "& .MuiToggleButton-root": _ON_THE_BAR,
            "& .MuiToggleButton-root.Mui-selected": {"color": "#fff", "bgcolor": "rgba(255,255,255,0.22)"},
        },
    )


def lesson_menu(lessons: Mapping[str, Lesson], open_lesson: Callable[[str], None]) -> mui.MenuButton:
    by_label = {f"{number}. {lesson.title}": name for number, (name, lesson) in enumerate(lessons.items(), start=1)}
    menu = mui.MenuButton(
        label="Lessons",
        items=[{"label": label} for label in by_label],
        variant="text",
        align="center",
        margin=0,
        sx=_ON_THE_BAR,
    )
    menu.on_click(lambda item: open_lesson(by_label[item["label"]]))
    return menu


_SAY_DISCONNECTED = """
const notice = document.createElement("div")
notice.setAttribute("role", "alert")
notice.textContent = "The connection to the server is lost. Reload the page: its address holds your settings."
notice.style.cssText = `position: fixed; inset: 0 0 auto; z-index: 2000; padding: 22px; text-align: center;
    background: #a33c00; color: #fff; font: 16px Roboto, sans-serif`
document.body.append(notice)
"""


def announce_a_lost_connection(document: Document) -> None:
    """The controls would otherwise go on moving, with no effect."""
    document.js_on_event("connection_lost", CustomJS(code=_SAY_DISCONNECTED))
