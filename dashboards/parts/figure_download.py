"""A view's picture as a file for print."""

import logging
from functools import partial

from dashboards.parts.controls import button, entry, is_on, switch
from dashboards.parts.figures import figure_in, figure_panes
from dashboards.parts.form import Group
from dashboards.parts.section import Section
from dashboards.parts.text import text, write
from propest._core.errors import InputError
from propest.models.core.scheduler import Scheduler
from propest.plots.paper.formats import FORMATS, ONE_COLUMN, TWO_COLUMNS, checked_width
from propest.plots.paper.snapshot import Panel, snapshot

log = logging.getLogger(__name__)

_LABEL = "Download figure"
_HINTS = {"pdf": "With real text.", "svg": "With text that you can edit.", "png": "At 300 dpi."}


class FigureDownload(Group):
    """A button that unfolds the width and the formats. The picture is read at once, and drawn off the event loop."""

    def __init__(self, section: Section, file_stem: str, scheduler: Scheduler) -> None:
        self._section = section
        self._file_stem = file_stem
        self._scheduler = scheduler
        self._is_drawing = False
        self._opener = button(_LABEL, self._fold, "For a paper or a report: all panels, on white.")
        self._opener.update(expanded=False)
        usual = [(str(ONE_COLUMN), "One column"), (str(TWO_COLUMNS), "Two columns")]
        self._usual = entry("segments", self._set_width, label="Usual widths", options=usual, value=str(ONE_COLUMN))
        self._width = entry("line", self._set_width, label="Width in mm", value=str(ONE_COLUMN))
        self._main_only = switch("Main chart only", lambda _: None)
        formats = [button(each.upper(), partial(self._begin, each), _HINTS[each]) for each in FORMATS]
        self._refusal = text(kind="error")
        self._choices = Group(
            self._usual,
            self._width,
            self._main_only,
            *formats,
            self._refusal,
            style="row figure-choices",
            visible=False,
        )
        super().__init__(self._opener, self._choices, style="download")
        section.output.param.watch(self.follow_picture, ["result", "error"])

    def follow_picture(self, *_: object) -> None:
        write(self._refusal, "")
        if self._section.layout.visible and self._section.output.result is not None:
            self.update(visible=any(figure_panes(self._section.layout)))

    def _fold(self) -> None:
        axes = {figure_in(pane).x_range for panes in figure_panes(self._section.layout) for pane in panes}
        self._main_only.update(visible=len(axes) > 1)
        self._choices.update(visible=not self._choices.visible)
        self._opener.update(expanded=self._choices.visible)

    def _set_width(self, typed: str) -> None:
        self._usual.update(value=typed)
        self._width.update(value=typed)
        write(self._refusal, "")

    def _begin(self, file_format: str) -> None:
        try:
            if self._is_drawing:
                raise InputError("The last figure is still being drawn.")
            width = checked_width(self._width.properties["value"])
            groups = panels_of(self._section, self._main_only.visible and is_on(self._main_only))
        except InputError as error:
            write(self._refusal, str(error))
            return
        self._show_work(True)
        self._scheduler(partial(_drawn, groups, file_format, width), partial(self._finish, file_format), heavy=True)

    def _finish(self, file_format: str, outcome: bytes | str) -> None:
        self._show_work(False)
        if isinstance(outcome, str):
            write(self._refusal, outcome)
            self._choices.update(visible=True)
        else:
            self._opener.send({"name": f"{self._file_stem}.{file_format}", "content": outcome})

    def _show_work(self, is_drawing: bool) -> None:
        self._is_drawing = is_drawing
        self._opener.update(label="Drawing the figure…" if is_drawing else _LABEL)
        write(self._refusal, "")


def panels_of(section: Section, main_only: bool = False) -> list[list[Panel]]:
    """The main chart is the first panel, with those that share its x axis."""
    section.finished_result()
    groups = [[snapshot(figure_in(pane)) for pane in panes] for panes in figure_panes(section.layout)]
    if not groups:
        raise InputError("There is no picture to save.")
    if main_only:
        return [[panel] for group in groups for panel in group if panel.x.key == groups[0][0].x.key]
    return groups


def _drawn(groups: list[list[Panel]], file_format: str, width: float) -> bytes | str:
    """The file, or why there is none."""
    try:
        # Imported here, since Matplotlib takes half a second and most visits save no figure.
        from propest.plots.paper.sheet import figure_file

        return figure_file(groups, file_format, width)
    except InputError as error:
        return str(error)
    except Exception:
        log.exception("A figure could not be drawn.")
        return "The figure could not be drawn. The server's log says why."
