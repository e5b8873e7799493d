"""One view of a page: a caption, a picture, notes, the table's download and the code."""

from typing import Generic, TypeVar

import panel as pn
import param
from panel.viewable import Viewer

from dashboards.parts.controls import is_on, switch
from dashboards.parts.figures import has_a_faded_figure
from dashboards.parts.files import Download
from dashboards.parts.form import Field, Group, Part, column
from dashboards.parts.status import Status
from dashboards.parts.text import text, write
from propest._core.errors import InputError
from propest._core.notes import remarks_in, warnings_in
from propest.io.export import to_csv
from propest.models.core.output import Output
from propest.models.core.report import Report

Shown = TypeVar("Shown", bound=Report)

_OUTDATED = "The dimmed picture belongs to earlier settings."
# Messages and buttons stay legible, and so does the table as it was read, which may show the cause of an error.
_DIMMED = ":host(.outdated) > :not(.fields, .preview) { opacity: 0.3; }"


class Section(Viewer, Generic[Shown]):
    """Subclasses pass the output to follow and the body to show, and implement `draw`."""

    # Settings that get a control although the output does not depend on them.
    also_shows: tuple[str, ...] = ()
    download_label = "Download CSV"
    # Adding "answer" sets the caption apart, as a sentence for a report.
    caption_kind = "caption"

    is_dimmed = param.Boolean(
        False, doc="While the picture belongs to earlier settings, and no other is about to come."
    )

    def __init__(
        self, output: Output[Shown], *body: Part, actions: tuple[Field, ...] = (), below: tuple[Part, ...] = ()
    ) -> None:
        super().__init__()
        self.output = output
        self._error = text(kind="error")
        self._caption = text(kind=self.caption_kind)
        self._notes = text(kind="note")
        self._code = text(kind="code")
        self._warning = text(kind="warning")
        self._is_warning_held = False
        self.under_warning = Group(style="under-warning")
        self._show_code = switch("Show the code", self._write_code)
        table = Download(self.download_label, "propest.csv", self._csv)
        self.actions = Group(*actions, table, self._show_code, style="row")
        self._status = Status(output, self._on_slow_work)
        self.layout = column(
            self._error,
            self._warning,
            self.under_warning,
            self._caption,
            *body,
            self.actions,
            self._code,
            self._notes,
            self._status,
            *below,
            stylesheets=[_DIMMED],
        )
        output.param.watch(self.refresh, "result")
        output.param.watch(self._write_texts, "error")

    def __panel__(self) -> pn.Column:
        return self.layout

    def draw(self, result: Shown) -> None:
        raise NotImplementedError

    # Panel sends its own changes at once and Bokeh its later, so a model could be used before it has arrived.
    @pn.io.hold()
    def refresh(self, *_: object) -> None:
        if self.layout.visible and self.output.result is not None:
            self.draw(self.output.result)
        self._write_texts()

    def hold_warning(self, is_held: bool) -> None:
        """A warning that came or went during a drag on the picture would move that under the pointer."""
        self._is_warning_held = is_held
        self._write_texts()

    def _on_slow_work(self) -> None:
        if self.output.progress is not None:
            self.output.error = None  # It was about the input before this one.
        self._write_texts()

    @pn.io.hold()
    def _write_texts(self, *_: object) -> None:
        """A sentence about earlier settings could be quoted, so it goes altogether."""
        output = self.output
        self.is_dimmed = output.is_outdated and (output.error is not None or self._status.visible)
        self.layout.css_classes = ["outdated"] if self.is_dimmed else []
        write(self._error, str(output.error or ""))
        for action in self.actions.fields:
            if isinstance(action, Download):
                action.drop_refusal()
        if not self.layout.visible or output.result is None:
            return
        notes = () if self.is_dimmed else output.result.notes
        write(self._caption, _OUTDATED if self.is_dimmed else output.result.caption)
        if not self._is_warning_held:
            write(self._warning, self._in_words(warnings_in(notes)))
        write(self._notes, self._in_words(remarks_in(notes)))
        self._write_code()

    def _in_words(self, notes: list[str]) -> str:
        return "\n".join(map(self.output.in_page_words, notes))

    def finished_result(self) -> Shown:
        output = self.output
        if output.progress is not None or output.cancelled:
            raise InputError("The result is not complete. Save it once the work has finished.")
        result = output.current_result()
        if has_a_faded_figure(self.layout):
            raise InputError("A panel still belongs to earlier settings. Save the picture once that has caught up.")
        return result

    def _write_code(self, *_: object) -> None:
        result = self.output.result
        code = result.code if result and is_on(self._show_code) and not self.is_dimmed else ""
        write(self._code, code)

    def _csv(self) -> bytes:
        table = to_csv(self.output.current_result().download())
        # Without a byte-order mark, Excel garbles anything beyond ASCII.
        return table.encode("utf-8" if table.isascii() else "utf-8-sig")
