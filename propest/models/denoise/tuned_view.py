"""A view whose curve the sliders steer, with their score and its map."""

from collections.abc import Iterable
from typing import ClassVar

from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Values
from propest.models.core.view import View
from propest.models.denoise.scores import Scores, TuningMap
from propest.models.denoise.sliders import slider_values
from propest.smoothing.goofy.settings import GoofySettings


class TunedView(View):
    """A subclass calls `rest_on` before it makes ``tuning``, and `take_tunings` after."""

    score_name: ClassVar[str]

    tuning: Output[TuningMap]
    scores: Output[Scores]

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self._wants_tuned_sliders = False

    @property
    def uses_sliders(self) -> bool:
        return True

    @property
    def is_quick_to_map(self) -> bool:
        """Otherwise the map waits for `tune`."""
        return True

    @property
    def current_map(self) -> TuningMap | None:
        """That of the data as they are now. It may be partial."""
        return None if self.tuning.is_outdated else self.tuning.result

    def rest_on(self, data_settings: Iterable[str]) -> None:
        """With other data the map waits for `catch_up`, so that it never holds up their curve."""
        self.model.watch(self._rest, [*data_settings, "weights", "benchmark", "view"])

    def take_tunings(self) -> None:
        self.tuning.param.watch(self._take_tuning, "result")

    def catch_up(self) -> None:
        """Score the settings as they stand, once, and map the scores if that is still to do."""
        if self.model.view != self.key or not self.uses_sliders or self.output.error is not None:
            return
        self.scores.active = True
        self.scores.active = False
        if self.is_quick_to_map and not self.output.is_outdated:
            self.tuning.active = True

    def tune(self) -> None:
        """Move the sliders to the best settings, as soon as those are known."""
        self._wants_tuned_sliders = True
        self._take_tuning()
        if self._wants_tuned_sliders:
            self.tuning.run()

    def try_cell(self, row: int, column: int) -> None:
        if (found := self.current_map) is not None:
            self._move_sliders(found.settings_at(row, column))

    def along_with_tuning(self) -> Values:
        """What else moves when the map moves the sliders."""
        return {}

    def _move_sliders(self, chosen: GoofySettings) -> None:
        self.model.update({"suggested": False, **slider_values(chosen), **self.along_with_tuning()})

    def _rest(self, *_: object) -> None:
        self._wants_tuned_sliders = False
        self.tuning.active = False

    def _take_tuning(self, *_: object) -> None:
        found = self.current_map
        if self._wants_tuned_sliders and found is not None and found.best is not None:
            self._wants_tuned_sliders = False
            self._move_sliders(found.best.settings)
