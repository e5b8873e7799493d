"""Exact coverage over repeated looks."""

import math
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from scipy import special, stats
from statsmodels.stats.proportion import proportion_confint

import propest as pe
from benchmarks.measuring import Figure, in_turn

LOOKS, P, PLANNED = np.arange(1, 1001), 0.3, 1000


def wilson_holds(n: np.ndarray, trials: int) -> np.ndarray:
    lower, upper = proportion_confint(n, trials, method="wilson")
    return (lower <= P) & (upper >= P)


def anytime_holds(n: np.ndarray, trials: int) -> np.ndarray:
    a, b = PLANNED / 8 * P, PLANNED / 8 * (1 - P)
    mixed = special.betaln(a + n, b + trials - n) - special.betaln(a, b)
    return mixed - n * math.log(P) - (trials - n) * math.log1p(-P) < math.log(20)


def peer_loop(holds: Callable[[np.ndarray, int], np.ndarray]) -> list[float]:
    mass, left = np.ones(1), []
    for trials, gap in zip(LOOKS, np.diff(LOOKS, prepend=0), strict=True):
        mass = np.convolve(mass, stats.binom.pmf(np.arange(gap + 1), gap, P)) * holds(np.arange(trials + 1), trials)
        left.append(mass.sum())
    return left


def figures() -> Iterator[Figure]:
    for label, method, holds in (("Wilson", "wilson", wilson_holds), ("Anytime", pe.Anytime(PLANNED), anytime_holds)):
        exact = partial(pe.coverage_over_looks, LOOKS, P, method)
        np.testing.assert_allclose(exact(), peer_loop(holds), rtol=1e-9)
        ours, peer = in_turn(exact, partial(peer_loop, holds))
        yield Figure(f"{label}'s coverage over 1,000 looks", 1e3 * ours, "ms", most=50)
        yield Figure("  as fast as a SciPy loop", peer / ours, "×", least=10)
