"""The settings of GOOFY-loess, and the rule that suggests them for a histogram."""

from dataclasses import dataclass, replace
from typing import Any, Literal, get_args

import numpy as np

from propest._core import checks, limits
from propest._core.errors import InputError
from propest._core.pickling import Picklable

WeightForm = Literal["student", "normal"]
WEIGHT_FORMS: tuple[WeightForm, ...] = get_args(WeightForm)
Benchmark = Literal["global", "local"]
BENCHMARKS: tuple[Benchmark, ...] = get_args(Benchmark)

# A line through fewer points has no scatter to be judged by.
SHORTEST_WINDOW = 3

# The paper states no settings for histograms. These are empirical, and reach the S/N of its Table S1:
# L_max = 0.42·b·(N/40)^(−1/8), and L_min = 0.4·L_max.
_REFERENCE_SHARE, _REFERENCE_TRIALS, _SHRINKING_POWER = 0.42, 40, -0.125
_USUAL_L_MIN_SHARE = 0.4
_SUGGESTED_W_T, _SUGGESTED_CYCLES = 0.25, 2
# Below this N the windows, near half the range, grow no further.
_FEWEST_TRIALS = 20
# Three points leave one degree of freedom, too few to judge a line well.
_LEAST_USUAL_L_MIN = 4

# Rough timings of the kernel: one vote, fitting a window in votes, and the factor for local benchmarks.
_MICROSECONDS_A_VOTE, _VOTES_A_FIT, _LOCAL_SLOWDOWN = 6e-4, 8, 4


@dataclass(frozen=True)
class GoofySettings(Picklable):
    """Checked settings; see `propest.smooth` for their meaning."""

    l_min: int = 10
    l_max: int = 30
    w_t: float = 0.5
    cycles: int = 1
    weights: WeightForm = "student"
    benchmark: Benchmark = "global"

    def __post_init__(self) -> None:
        checked = {
            "l_min": _window(self.l_min, "l_min"),
            "l_max": _window(self.l_max, "l_max"),
            "w_t": checks.number_between(self.w_t, "w_t", 0, limits.POSITION_EXPONENT),
            "cycles": checks.whole_number(self.cycles, "cycles", 1, limits.CYCLES),
            "weights": checks.choice(self.weights, WEIGHT_FORMS, "weights"),
            "benchmark": checks.choice(self.benchmark, BENCHMARKS, "benchmark"),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        if self.l_min > self.l_max:
            raise InputError(f"l_min must be at most l_max ({self.l_max}); got {self.l_min}.", "l_min")

    def microseconds(self, points: int) -> float:
        """About how long a series takes on one core, for sizing and limiting work."""
        lengths = self.l_max - self.l_min + 1
        mean_length = (self.l_min + self.l_max) / 2
        votes_a_point = lengths * (mean_length + _VOTES_A_FIT)
        slowdown = _LOCAL_SLOWDOWN if self.benchmark == "local" else 1
        return _MICROSECONDS_A_VOTE * points * votes_a_point * self.cycles * slowdown

    def within(self, points: int) -> "GoofySettings":
        """Shorten the windows that would not fit into this many points."""
        return replace(self, l_min=min(self.l_min, points), l_max=min(self.l_max, points))


def _window(length: int, name: str) -> int:
    return checks.whole_number(length, name, SHORTEST_WINDOW, limits.WINDOW)


def usual_l_min(l_max: int) -> int:
    """The L_min that goes with an L_max when nobody has chosen one."""
    least = min(_LEAST_USUAL_L_MIN, l_max)
    return int(max(round(_USUAL_L_MIN_SHARE * l_max), least))


def series_windows(points: int, l_min: int | None, l_max: int | None) -> tuple[int, int]:
    """L_min and L_max for a series of distinct points. One that is given pushes the other's default along."""
    usual = GoofySettings()
    longest = usual.l_max if l_max is None else _window(l_max, "l_max")
    if l_min is not None:
        shortest = _window(l_min, "l_min")
        return shortest, max(longest, shortest) if l_max is None else longest
    if points < usual.l_min:
        return usual_l_min(min(longest, max(points, SHORTEST_WINDOW))), longest
    return min(usual.l_min, longest), longest


def suggested_settings(trials: float, bins: int) -> GoofySettings:
    """Windows span a share of the range that shrinks slowly as N grows, as a kernel's bandwidth does."""
    relative_size = max(trials, _FEWEST_TRIALS) / _REFERENCE_TRIALS
    share = _REFERENCE_SHARE * relative_size**_SHRINKING_POWER
    l_max = int(np.clip(round(share * bins), SHORTEST_WINDOW, limits.WINDOW))
    return GoofySettings(usual_l_min(l_max), l_max, _SUGGESTED_W_T, _SUGGESTED_CYCLES).within(bins)


def complete_settings(trials: float, bins: int, **given: Any) -> GoofySettings:
    """Fill in from the suggestion whatever was left out, without contradicting what was given.

    ``given`` may hold anything, as from a file: `GoofySettings` checks it.
    """
    chosen = {name: value for name, value in given.items() if value is not None}
    suggested = vars(suggested_settings(trials, bins)).copy()
    if "l_min" in chosen:
        suggested["l_max"] = max(suggested["l_max"], _window(chosen["l_min"], "l_min"))
    if "l_max" in chosen:
        suggested["l_min"] = min(suggested["l_min"], _window(chosen["l_max"], "l_max"))
    return GoofySettings(**(suggested | chosen))
