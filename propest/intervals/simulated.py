"""Coverage by simulation, for methods whose interval in one bin depends on the whole histogram."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks, limits, threads
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.notes import warning
from propest._core.plottable import Plottable
from propest._core.progress import Progress, finish
from propest.intervals.registry import MethodLike, find_method

if TYPE_CHECKING:
    import pandas as pd

# Lets through probabilities that were typed to seven digits.
_SUM_TOLERANCE = 1e-6
# Steps are kept small, so that a page can show progress and cancel even with a slow method.
_MOST_RUNS_IN_A_STEP = 1000
MOST_BINS_IN_A_STEP = 10_000


@dataclass(frozen=True, eq=False)
class SimulatedCoverage(Plottable):
    """Hit rates over simulated histograms.

    Attributes
    ----------
    method : str
        The method's name.
    p : ndarray
        The true proportion in each bin.
    coverage, standard_error : ndarray
        For each bin, the share of runs whose interval held its p, and the standard error of that share.
    simultaneous, simultaneous_error : float
        The same for all bins at once.
    runs : int
        The histograms that the method accepted.
    notes : tuple of str
        Says how many it refused, if any.

    Examples
    --------
    >>> import propest as pe
    >>> found = pe.simulate_coverage(100, [0.5, 0.3, 0.2], "wilson", runs=5000)
    >>> found.runs, found.standard_error.round(3).tolist()
    (5000, [0.003, 0.003, 0.003])
    >>> found.to_frame().columns.tolist()
    ['p', 'coverage', 'standard_error']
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
        """One row for each bin."""
        import pandas as pd

        return pd.DataFrame({"p": self.p, "coverage": self.coverage, "standard_error": self.standard_error})


def simulate_coverage(
    trials: int, p: ArrayLike, method: MethodLike = "goodman", confidence: float = 0.95, runs: int = 2000, seed: int = 0
) -> SimulatedCoverage:
    """Draw histograms from a probability vector, and count how often a method's intervals hold it.

    Parameters
    ----------
    trials : int
        N, the observations in each histogram.
    p : array_like
        The true proportion in each bin. They sum to 1.
    method : str, Bayes or Discrete
        Any method of `proportions`.
    confidence : float
        The nominal confidence ξ.
    runs : int
        How many histograms to draw.
    seed : int
        The same seed gives the same result.

    Returns
    -------
    SimulatedCoverage
        The hit rate in each bin and in all bins at once, with standard errors.

    See Also
    --------
    coverage : Exact, for methods that take one bin at a time.

    Examples
    --------
    Five separate 95% intervals all hold only four times in five. Goodman's are made to hold together:

    >>> import propest as pe
    >>> p = [0.2] * 5
    >>> round(pe.simulate_coverage(500, p, "wilson").simultaneous, 1)
    0.8
    >>> round(pe.simulate_coverage(500, p, "goodman", runs=50_000).simultaneous, 2)
    0.96
    """
    return finish(simulation_steps(trials, p, method, confidence, runs, seed))


def simulation_steps(
    trials: int, p: ArrayLike, method: MethodLike, confidence: float, runs: int, seed: int
) -> Iterator[Progress[SimulatedCoverage]]:
    """`simulate_coverage` in steps, each with the result so far."""
    chosen = find_method(method)
    total = checks.whole_number(trials, "trials", 1)
    chosen.check_trials(np.array([float(total)]))
    level = checks.confidence_level(confidence)
    runs = checks.whole_number(runs, "runs", 1, limits.RUNS)
    truth = _probability_vector(p)
    generator = np.random.default_rng(checks.random_seed(seed))

    runs_in_a_step = max(1, min(_MOST_RUNS_IN_A_STEP, MOST_BINS_IN_A_STEP // truth.size))
    hits = np.zeros(truth.size)
    simultaneous_hits = used = 0
    for part in threads.slices(runs, runs_in_a_step):
        drawn = generator.multinomial(total, truth, part.stop - part.start).astype(np.float64)
        rows = drawn[chosen.accepts(drawn)]
        if len(rows):
            figures = chosen.for_histograms(rows, level)
            held = (figures.lower <= truth) & (truth <= figures.upper)
            hits += held.sum(axis=0)
            simultaneous_hits += int(held.all(axis=1).sum())
            used += len(rows)
        if not used:
            continue

        notes: list[str] = []
        if refused := part.stop - used:
            words = f"{chosen.label} could not use {refused:,} histograms with one occupied bin."
            notes.append(warning(words, "left-out"))
        result = SimulatedCoverage(chosen.name, truth, hits / used, simultaneous_hits / used, used, tuple(notes))
        yield Progress(part.stop / runs, result)
    if not used:
        raise InputError(f"{chosen.label} needs two occupied bins, and no simulated histogram had them.", "p")


def _probability_vector(p: ArrayLike) -> Floats:
    shares = checks.numbers_between(p, "p", 0, 1)
    total = shares.sum()
    if shares.ndim != 1 or abs(total - 1) > _SUM_TOLERANCE:
        raise InputError(f"p must be one probability for each bin, summing to 1; got a sum of {total:.7g}.", "p")
    checks.whole_number(shares.size, "bins", 2, limits.BINS)
    return shares / total
