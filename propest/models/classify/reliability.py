"""Whether stated probabilities hold: how often they came true, and wrong decisions beside the number promised."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from propest._core.checks import Flags, Floats
from propest.intervals.estimates import interval

CONFIDENCE = 0.95
# Narrow at the ends, where most cases lie and where false certainty does its harm.
_INNER_EDGES = np.array([0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98])


@dataclass(frozen=True, eq=False)
class Reliability:
    """For each bin of probabilities: their mean, the share that came true, and its limits."""

    stated: Floats
    observed: Floats
    lower: Floats
    upper: Floats

    @property
    def holds(self) -> Flags:
        return (self.lower <= self.stated) & (self.stated <= self.upper)


@dataclass(frozen=True)
class Promise:
    """If the probabilities hold, from ``fewest`` to ``most`` decisions are wrong, at least 95 times in 100."""

    wrong: int
    promised: float
    fewest: int
    most: int


def reliability(probability: Floats, came_true: Flags) -> Reliability:
    _, place = np.unique(np.searchsorted(_INNER_EDGES, probability), return_inverse=True)
    cases = np.bincount(place)
    hits = np.bincount(place[came_true], minlength=cases.size)
    stated = np.bincount(place, probability) / cases
    # Most bins have next to no misses, where an approximate interval would raise false alarms.
    limits = interval(hits, cases, "clopper-pearson", CONFIDENCE)
    return Reliability(stated, hits / cases, np.asarray(limits.lower), np.asarray(limits.upper))


def promise(stated: Floats, right: Flags) -> Promise:
    """The range is the binomial's at the mean risk, which is at least as wide as that of unequal risks."""
    decisions = stated.size
    if not decisions:
        return Promise(0, 0.0, 0, 0)
    risk = float(np.clip(np.mean(1 - stated), 0, 1))
    at_most = special.bdtr(np.arange(decisions + 1), decisions, risk)
    tail = (1 - CONFIDENCE) / 2
    fewest, most = np.searchsorted(at_most, [tail, 1 - tail])
    return Promise(int(np.sum(~right)), decisions * risk, int(fewest), int(most))
