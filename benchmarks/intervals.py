"""Exact coverage, and the two slow estimators."""

from collections.abc import Iterator

import numpy as np
from scipy import stats
from statsmodels.stats.proportion import proportion_confint

import propest as pe
from benchmarks.measuring import Figure, in_fresh_process, in_turn
from propest.intervals.registry import METHODS

TRIALS, P = np.arange(1, 2001), 0.2


def peer_coverage(trials: np.ndarray, p: np.ndarray) -> np.ndarray:
    rows = []
    for total in trials:
        n = np.arange(total + 1)[:, None]
        lower, upper = proportion_confint(n, total, method="wilson")
        rows.append(np.sum(stats.binom.pmf(n, total, p) * ((lower <= p) & (p <= upper)), axis=0))
    return np.array(rows)


def figures() -> Iterator[Figure]:
    np.testing.assert_allclose(pe.coverage(TRIALS, P), peer_coverage(TRIALS, np.array([P]))[:, 0], rtol=1e-9)
    ours, peer = in_turn(lambda: pe.coverage(TRIALS, P), lambda: peer_coverage(TRIALS, np.array([P])))
    yield Figure("Wilson's C(N), N = 1..2000", 1e3 * ours, "ms")
    yield Figure("  as fast as a statsmodels and SciPy loop", peer / ours, "×", least=100)

    trials, p = TRIALS[:200], np.linspace(0.001, 0.999, 500)
    ours, peer = in_turn(lambda: pe.coverage(trials[:, None], p), lambda: peer_coverage(trials, p), rounds=3)
    yield Figure("Wilson's C(N, p), 200 × 500", ours, "s", most=0.3)
    yield Figure("  as fast as the same loop", peer / ours, "×")

    rows = [pe.trial_pdf("normal").sample(size, seed=seed).counts for size in (40, 400, 12_800) for seed in range(30)]
    fit, whole = in_turn(
        lambda: [METHODS["joint"].point_estimates(row[None].astype(float), 0.95) for row in rows],
        lambda: [pe.proportions(row, "joint") for row in rows],
    )
    yield Figure("The joint fit to 100 bins", 1e3 * fit / len(rows), "ms", most=0.3)
    yield Figure("  a whole call, with input checks and limits", 1e3 * whole / len(rows), "ms", most=0.3)

    setup = "import propest as pe; pe.interval(1, 5, 'discrete')"
    in_fresh_process(setup, "pass")
    seconds, peak = in_fresh_process(setup, "pe.interval(range(12_801), 12_800, 'discrete')")
    yield Figure("The discrete estimator, every outcome at N = 12,800", seconds, "s", most=2)
    yield Figure("  peak memory", peak, "MB", most=300)
