"""What tuning by eye is told: the map of scores, and the line that follows a drag."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum

from propest._core.progress import Progress
from propest.models.core.work_limits import SECONDS_A_MICROSECOND, Work
from propest.models.denoise.marks import Pin
from propest.smoothing.good_ranges import good_ranges
from propest.smoothing.goofy.settings import GoofySettings, usual_l_min
from propest.smoothing.judges import Judge, Score
from propest.smoothing.tuning import Tuning

# For the progress bar: the search is most of the work, and the good ranges are the rest.
_SEARCH_DONE = 0.85


class Verdict(Enum):
    ROUGH = "Too rough"
    SMOOTH = "Too smooth"
    GOOD = "About right"


@dataclass(frozen=True, eq=False)
class TuningMap:
    """``best`` is None until the search has ended. Scores from ``least_good`` on count as good."""

    grid: Tuning
    best: Score | None = None
    least_good: float = 0.0
    good_ranges: dict[str, tuple[float, float]] = field(default_factory=dict)

    def settings_at(self, row: int, column: int) -> GoofySettings:
        longest = int(self.grid.l_max[column])
        cycles = int(self.grid.cycles[row, column])
        return GoofySettings(usual_l_min(longest), longest, float(self.grid.w_t[row]), cycles)

    def verdict(self, score: Score) -> Verdict | None:
        if self.best is None:
            return None
        if score.expected >= self.least_good:
            return Verdict.GOOD
        return Verdict.ROUGH if score.distance < self.best.distance else Verdict.SMOOTH


@dataclass(frozen=True)
class Scores:
    """Of the sliders' settings, and of each pin's by its place. A pin of the automatic curve has none."""

    present: Score
    pinned: dict[int, Score]


def map_steps(judge: Judge, search: Iterator[Progress[Tuning]]) -> Iterator[Progress[TuningMap]]:
    for step in search:
        yield Progress(_SEARCH_DONE * step.done, TuningMap(step.result))
    best = judge.score(step.result.settings)
    ranges = {}
    for name, ends in good_ranges(judge, best):
        ranges[name] = ends
        yield Progress(_SEARCH_DONE, TuningMap(step.result))
    yield Progress(1.0, TuningMap(step.result, best, judge.good_share * best.expected, ranges))


def scoring_cost(judge: Judge, present: GoofySettings, pins: Sequence[Pin]) -> Iterator[Work]:
    scored = [present, *(pin.settings for pin in pins if pin.settings)]
    yield Work(sum(map(judge.microseconds, scored)) * SECONDS_A_MICROSECOND, "l_max")


def scores_of(judge: Judge, present: GoofySettings, pins: Sequence[Pin]) -> Scores:
    pinned = {place: judge.score(pin.settings) for place, pin in enumerate(pins) if pin.settings}
    return Scores(judge.score(present), pinned)


def score_line(name: str, scores: Scores, best: Score | None) -> str:
    """Such as "Expected signal-to-noise: now 4.10 · pinned 5.22 · best 7.03"."""
    parts = [f"now {_in_words(scores.present)}"]
    if scores.pinned:
        parts.append("pinned " + ", ".join(map(_in_words, scores.pinned.values())))
    if best is not None:
        # The search tries a grid, and a hand can find something between its cells.
        parts.append(f"best {_in_words(max(best, scores.present, *scores.pinned.values(), key=_expected))}")
    return f"{name}: {' · '.join(parts)}"


def _expected(score: Score) -> float:
    return score.expected


def _in_words(score: Score) -> str:
    expected = f"{score.expected:,.2f}"
    return expected if score.true is None else f"{expected} (true {score.true:,.2f})"
