"""A search told in a few dozen of its own steps, in named stages and on axes that keep still."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from propest._core.checks import Floats, Integers
from propest._core.wording import counted
from propest.models.prior.landscape import Landscape, Search
from propest.prior.optimisers import Step, StepKind

STORY_SECONDS = 15.0
# How the time is shared among the stages that a search has.
_WEIGHTS: dict[StepKind, float] = {"scan": 2, "refine": 1, "start": 1, "newton": 6, "direct": 2}
# A search of a step or two ends early, since a picture that stands for longer seems stuck.
_LONGEST_HOLD = 4.0
# The scan dwells on its way to the best α₀, however near 0 that lies. Each frame gets about a third of a second.
_FRAMES_TO_BEST = 20
_FRAMES_PAST_BEST = 10
# The mismatch is steep far from its optimum. The plot leaves out its highest fifth, which would flatten the valley.
_SHARE_FRAMED = 0.8
# For the stretch of the curve that only a Newton's search from far out needs.
_FURTHER_POINTS = 40
_ROOM_PAST_STEPS = 1.03

_STAGES: dict[StepKind, str] = {
    "scan": "Scan. Try {priors}, from weak to strong, and score each.",
    "refine": "Narrow. Try halfway between the best priors and their neighbours, again and again.",
    "start": "Start. Score a first guess.",
    "newton": "Follow the slope. Each step heads downhill from the last.",
    "direct": "Close in. The steps did not settle, so try {priors} between them.",
}
_RESULT = "Result. Keep the prior with the lowest score."


@dataclass(frozen=True, eq=False)
class Story:
    """``frames`` are the steps that are shown, counted from 1, and ``starts`` the second at which each appears.

    ``alphas`` and ``values`` are the objective's curve, as far as any frame goes. The scan's frames stay under
    ``ceiling``.
    """

    steps: tuple[Step, ...]
    frames: list[int]
    starts: list[float]
    alphas: Floats
    values: Floats
    ceiling: float

    @property
    def shown_steps(self) -> list[Step]:
        """The frames that lead up to the result."""
        return [self.steps[frame - 1] for frame in self.frames[:-1]]

    def step_at(self, seconds: float) -> int | None:
        """None stands for the result, as in the setting."""
        return self._setting(bisect_right(self.starts, seconds) - 1)

    def step_after(self, step: int | None) -> int | None:
        """The next frame; or after the result, the first."""
        return self._setting(0 if self._has_ended(step) else bisect_right(self.frames, step or 0))

    def seconds_at(self, step: int | None) -> float:
        """Where playing goes on from this step. After the result it starts again."""
        return 0.0 if self._has_ended(step) else self.starts[bisect_left(self.frames, step or 0)]

    def stage(self, step: int | None) -> str:
        """The line that names the stage of this step."""
        kinds = [each.kind for each in self.steps]
        stages = list(dict.fromkeys(kinds))
        total = len(stages) + 1
        if step is None or self._has_ended(step):
            return f"Stage {total} of {total}: {_RESULT}"
        kind = kinds[step - 1]
        words = _STAGES[kind].format(priors=counted(kinds.count(kind), "prior"))
        return f"Stage {stages.index(kind) + 1} of {total}: {words}"

    def searched(self, step: int | None) -> tuple[float, float] | None:
        """The stretch of α₀ to which the search has narrowed at this step, if it is narrowing."""
        if step is None or self._has_ended(step) or self.steps[step - 1].kind not in ("refine", "direct"):
            return None
        sweep = next(each for each in _sweeps(self.steps) if step - 1 in each)
        return self.steps[sweep[0]].alpha0, self.steps[sweep[-1]].alpha0

    def _has_ended(self, step: int | None) -> bool:
        return step is None or step >= len(self.steps)

    def _setting(self, place: int) -> int | None:
        return None if place == len(self.frames) - 1 else self.frames[place]


def story(landscape: Landscape, search: Search) -> Story:
    steps = search.fit.steps
    alphas, values = _curve(landscape, steps)
    ceiling = float(np.quantile(landscape.values, 1 if landscape.by_length else _SHARE_FRAMED))
    places = _thinned(steps, search.fit.alpha0, alphas[-1], ceiling)
    starts = np.r_[0, np.cumsum(_holds([steps[place].kind for place in places]))]
    frames = [*(place + 1 for place in places), len(steps)]
    return Story(steps, frames, starts.tolist(), alphas, values, ceiling)


def _curve(landscape: Landscape, steps: tuple[Step, ...]) -> tuple[Floats, Floats]:
    """The scan goes far beyond what is worth seeing, but every step of Newton's is in the picture."""
    reach = _ROOM_PAST_STEPS * max(step.alpha0 for step in steps)
    if steps[0].kind == "scan" or reach <= landscape.alphas[-1]:
        return landscape.alphas, landscape.values
    further = np.linspace(landscape.alphas[-1], reach, _FURTHER_POINTS + 1)[1:]
    return np.r_[landscape.alphas, further], np.r_[landscape.values, landscape.objective(further)]


def _sweeps(steps: tuple[Step, ...]) -> list[Integers]:
    """The places of the steps, in runs of one kind. Each halving goes from left to right, and is a run of its own."""
    alphas = np.array([step.alpha0 for step in steps])
    kinds = np.array([step.kind for step in steps])
    turns_back = (np.diff(alphas) < 0) & (kinds[1:] == "refine")
    (ends,) = np.nonzero(turns_back | (kinds[1:] != kinds[:-1]))
    return np.split(np.arange(len(steps)), ends + 1)


def _thinned(steps: tuple[Step, ...], best: float, top: float, ceiling: float) -> list[int]:
    """The places of the steps to show before the result: some of the scan, one of each halving, and all of Newton's."""
    alphas = np.array([step.alpha0 for step in steps])
    places: list[int] = []
    for sweep in _sweeps(steps):
        kind = steps[sweep[0]].kind
        in_sight = sweep[(alphas[sweep] <= top) & (sweep < len(steps) - 1)]
        if kind == "scan":
            is_low = np.array([steps[place].value <= ceiling for place in in_sight])
            in_sight = in_sight[is_low] if is_low.any() else in_sight
            in_sight = in_sight[_spread_around(alphas[in_sight], best)]
        elif kind == "refine":
            in_sight = in_sight[-1:]
        places += in_sight.tolist()
    return places


def _spread_around(alphas: Floats, best: float) -> Integers:
    """Which of these rising α₀ lead evenly up to the best, and then evenly past it."""
    approach = np.linspace(alphas[0], best, _FRAMES_TO_BEST)
    past = np.linspace(best, alphas[-1], _FRAMES_PAST_BEST + 1)
    nearest = np.abs(alphas[:, None] - np.r_[approach, past]).argmin(axis=0)
    return np.unique(nearest)


def _holds(kinds: list[StepKind]) -> list[float]:
    """For how many seconds each frame stands."""
    total = sum(_WEIGHTS[kind] for kind in set(kinds))
    holds = []
    for kind, run in groupby(kinds):
        frames = len(list(run))
        stage_seconds = STORY_SECONDS * _WEIGHTS[kind] / total
        holds += [min(stage_seconds / frames, _LONGEST_HOLD)] * frames
    return holds
