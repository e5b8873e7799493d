"""One view of a page: a caption, a picture, notes, the table's download and the code."""

from typing import Generic, TypeVar

import panel as pn
from panel.viewable import Viewer

from dashboards.parts.controls import is_on, switch
from dashboards.parts.files import download
from dashboards.parts.form import Field, Group, Part, column
from dashboards.parts.status import Status
from dashboards.parts.text import text, write
from propest._core.errors import InputError
from propest._core.notes import remarks_in, warnings_in
from propest.io.export import to_csv
from propest.models.core.output import Output
from propest.models.core.report import Report

Shown = TypeVar("Shown", bound=Report)


class Section(Viewer, Generic[Shown]):
    """Subclasses pass the output to follow and the body to show, and implement `draw`."""

    # Settings that get a control although the output does not depend on them.
    also_shows: tuple[str, ...] = ()
    download_label = "Download CSV"
    # Adding "answer" sets the caption apart, as a sentence for a report.
    caption_kind = "caption"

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
        self._show_code = switch("Show the code", self._write_code)
        table = download(self.download_label, "propest.csv", self._csv)
        self.actions = Group(*actions, table, self._show_code, style="row")
        self.layout = column(
            self._error,
            self._warning,
            self._caption,
            *body,
            self.actions,
            self._code,
            self._notes,
            Status(output),
            *below,
        )
        output.param.watch(self.refresh, "result")
        output.param.watch(lambda event: write(self._error, str(event.new or "")), "error")

    def __panel__(self) -> pn.Column:
        return self.layout

    def draw(self, result: Shown) -> None:
        raise NotImplementedError

    # Panel sends its own changes at once and Bokeh its later, so a model could be used before it has arrived.
    @pn.io.hold()
    def refresh(self, *_: object) -> None:
        write(self._error, str(self.output.error or ""))
        if self.layout.visible and (result := self.output.result) is not None:
            self.draw(result)
            write(self._caption, result.caption)
            write(self._warning, self._in_words(warnings_in(result.notes)))
            write(self._notes, self._in_words(remarks_in(result.notes)))
            self._write_code()

    def _in_words(self, notes: list[str]) -> str:
        return "\n".join(map(self.output.in_page_words, notes))

    def finished_result(self) -> Shown:
        """The result, if it is that of the settings as they stand."""
        output = self.output
        if output.result is None or output.error is not None:
            raise InputError("These settings have no result to save.")
        if output.progress is not None or output.cancelled:
            raise InputError("The result is not complete. Save it once the work has finished.")
        return output.result

    def _write_code(self, *_: object) -> None:
        result = self.output.result
        code = result.code if result and is_on(self._show_code) else ""
        write(self._code, code)

    def _csv(self) -> bytes:
        table = to_csv(self.output.result.download()) if self.output.result else ""
        # Without a byte-order mark, Excel garbles anything beyond ASCII.
        return table.encode("utf-8" if table.isascii() else "utf-8-sig")
