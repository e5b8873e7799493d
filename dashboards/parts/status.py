"""The progress of an output's work, with Cancel."""

import time
from collections.abc import Callable

import panel as pn

from dashboards.parts.controls import button
from dashboards.parts.form import Field, Group
from dashboards.parts.text import text, write
from propest._core.compiled import is_compiling
from propest.models.core.output import Output

# Quicker work ends before anyone misses a progress bar.
_PATIENCE_SECONDS = 0.4


class Status(Group):
    """``on_news`` is called when it comes, changes or goes."""

    def __init__(self, output: Output, on_news: Callable[[], object] = lambda: None) -> None:
        self._output = output
        self._on_news = on_news
        self._bar = Field("progress")
        self._words = text(kind="note")
        self._cancel = button("Cancel", output.cancel)
        self._again = button("Run again", output.restart)
        super().__init__(self._words, self._bar, self._cancel, self._again, style="row status", visible=False)
        self._timer_set = False
        output.param.watch(self._show, ["progress", "state"])

    def _tick(self) -> None:
        self._timer_set = False
        self._show()

    def _show(self, *_: object) -> None:
        output = self._output
        elapsed = time.monotonic() - output.started
        busy = output.progress is not None
        if busy and not self._timer_set and (document := pn.state.curdoc) and document.session_context:
            self._timer_set = True
            document.add_timeout_callback(self._tick, 1000 * _PATIENCE_SECONDS)
        is_due = output.cancelled or (busy and (self.visible or elapsed >= _PATIENCE_SECONDS))
        if is_due:
            self._bar.update(visible=busy, done=output.progress)
            self._cancel.update(visible=busy)
            self._again.update(visible=not busy)
            write(self._words, _in_words(output.progress, elapsed))
        if is_due or self.visible:
            self.update(visible=is_due)
            self._on_news()


def _in_words(done: float | None, elapsed: float) -> str:
    if done is None:
        return "Cancelled. What was done is shown."
    if done:
        return f"{done:.0%} done, about {elapsed * (1 / done - 1):.0f} s left"
    return "Compiling the numerical kernels. This happens once." if is_compiling() else "Working…"
