"""Coverage by simulation, for methods whose interval in one bin depends on the whole histogram."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from propest import checks, limits, threads
from propest.checks import Floats
from propest.errors import InputError
from propest.intervals.registry import MethodLike, find_method
from propest.progress import Progress, finish

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class SimulatedCoverage:
    """Hit rates over simulated histograms.

    Attributes
    ----------
    coverage, standard_error : ndarray
        For each bin.
    simultaneous, simultaneous_error : float
        For all bins at once.
    runs : int
        The histograms that the method accepted.
    """

    method: str
    p: Floats
    coverage: Floats
    simultaneous: float
    runs: int
    notes: tuple[str, ...] = ()

    @property
    def standard_error(self) -> Floats:
        return np.sqrt(self.coverage * (1 - self.coverage) / self.runs)

    @property
    def simultaneous_error(self) -> float:
        return float(np.sqrt(self.simultaneous * (1 - self.simultaneous) / self.runs))

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame({"p": self.p, "coverage": self.coverage, "standard_error": self.standard_error})


def simulate_coverage(
    trials: int, p: ArrayLike, method: MethodLike = "goodman", confidence: float = 0.95, runs: int = 2000, seed: int = 0
) -> SimulatedCoverage:
    """Draw histograms from the probability vector ``p``, and count how often any method's intervals hold it."""
    return finish(simulation_steps(trials, p, method, confidence, runs, seed))


def simulation_steps(
    trials: int, p: ArrayLike, method: MethodLike, confidence: float, runs: int, seed: int
) -> Iterator[Progress[SimulatedCoverage]]:
    chosen, total = find_method(method), checks.whole_number(trials, "trials", 1)
    chosen.check_trials(np.array([float(total)]))
    level, runs = checks.confidence_level(confidence), checks.whole_number(runs, "runs", 1, limits.RUNS)
    truth = checks.numbers_between(p, "p", 0, 1)
    if truth.ndim != 1 or abs(truth.sum() - 1) > 1e-6:
        raise InputError(f"p must be one probability for each bin, summing to 1; got a sum of {truth.sum():.7g}.", "p")
    checks.whole_number(truth.size, "bins", 2, limits.BINS)
    generator, truth = np.random.default_rng(checks.random_seed(seed)), truth / truth.sum()
    hits, all_hits, used = np.zeros(truth.size), 0, 0
    for part in threads.slices(runs, max(1, min(1000, 10_000 // truth.size))):
        rows = generator.multinomial(total, truth, part.stop - part.start).astype(np.float64)
        if len(rows := rows[chosen.accepts(rows)]):
            figures = chosen.for_histograms(rows, level)
            held = (figures.lower <= truth) & (truth <= figures.upper)
            hits, all_hits, used = hits + held.sum(axis=0), all_hits + held.all(axis=1).sum(), used + len(rows)
        if used:
            refused = f"{chosen.label} could not use {part.stop - used:,} histograms with one occupied bin."
            notes = (refused,) if used < part.stop else ()
            result = SimulatedCoverage(chosen.name, truth, hits / used, float(all_hits / used), used, notes)
            yield Progress(part.stop / runs, result)
    if not used:
        raise InputError(f"{chosen.label} needs two occupied bins, and no simulated histogram had them.", "p")
