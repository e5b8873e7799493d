"""A button that repeats a step until it is pressed again."""

from collections.abc import Callable

import panel as pn
from panel.io.callbacks import PeriodicCallback

from dashboards.parts.controls import button
from dashboards.parts.form import Group
from propest.models.core.model import Model
from propest.models.core.output import Output


class Player(Group):
    """``step`` returns whether there is more to play. Playing also stops when ``output`` goes out of sight.

    ``start`` is called at each press of Play.
    """

    def __init__(
        self,
        model: Model,
        output: Output,
        step: Callable[[], bool],
        milliseconds: int,
        start: Callable[[], None] = lambda: None,
    ) -> None:
        self._button = button("Play", self._toggle, style="primary")
        super().__init__(self._button)
        self._step = step
        self._start = start
        self._period = milliseconds
        self._timer: PeriodicCallback | None = None
        output.param.watch(lambda _: self.pause(), "active")
        model.watch(lambda _: self.pause(), ["hidden"])

    def _toggle(self) -> None:
        if self._timer:
            self.pause()
        else:
            self._play()

    def _advance(self) -> None:
        has_more = self._step()
        if not has_more:
            self.pause()

    def _play(self) -> None:
        self._start()
        self._timer = pn.state.add_periodic_callback(self._advance, self._period)
        self._button.update(label="Pause")

    def pause(self) -> None:
        if self._timer:
            self._timer.stop()
        self._timer = None
        self._button.update(label="Play")
