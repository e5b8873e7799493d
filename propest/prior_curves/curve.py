"""α₀(N), by the paper's rounds: optimise at each N, smooth, and start again from the smooth curve."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks, limits, threads
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest._core.plottable import Plottable
from propest._core.progress import Progress, finish
from propest.binomial.posterior import Posterior
from propest.prior.fit import OPTIMIZERS, PAPER_STARTS, Optimizer, best, search
from propest.prior.objective import MICROSECONDS_A_TRIAL, GridName, Problem
from propest.prior.optimisers import Step
from propest.prior_curves.trend import (
    LEAST_EXPLAINED,
    explained_share,
    exponential,
    fit_exponential,
    goofy_trend,
    is_good_fit,
)

if TYPE_CHECKING:
    import pandas as pd

Smoothing = Literal["fit", "goofy"]
SMOOTHINGS: tuple[Smoothing, ...] = get_args(Smoothing)
_PAPER_SMOOTHINGS: dict[Posterior, Smoothing] = {"normal": "fit", "beta": "goofy"}

# The paper's k and B₀ for the normal posterior, by ξ.
PUBLISHED = {0.95: (0.991, 5.863), 0.975: (1.186, 5.138), 0.99: (1.392, 5.219)}
# Newton's search needs restarts to leave its stalls. The global search does not.
_DEFAULT_ROUNDS: dict[Optimizer, int] = {"global": 1, "newton": 3}
MOST_ROUNDS = 10
# Fewer points leave a fit of two constants next to nothing to average over.
_FEWEST_TO_SMOOTH = 4
# A search sweeps about a hundred times, so sweeps of this many microseconds keep a core busy for a tenth of a second.
_PIECE_COST = 1200


@dataclass(frozen=True, repr=False, eq=False)
class PriorCurve(Plottable):
    """The best α₀ at each N, and the fit α₀ = exp(kN/(N + B₀)). `prior_curve` makes it.

    Attributes
    ----------
    trials, alpha0, mismatch : ndarray
        Each N in rising order, its best α₀, and the mean of (ξ − C)² there.
    smoothed : ndarray
        The fitted or de-noised curve.
    k, b0 : float
        The least-squares constants, which describe the curve only if ``fits``. NaN for fewer than four N.
    fits : bool
        Whether the formula explains at least 80% of the variance of α₀, or is within 2% of every α₀.
    notes : tuple of str
        Why the formula does not fit, if so.
    rounds : tuple of ndarray
        α₀ after each round.
    confidence, posterior : float, str
        The input.

    Examples
    --------
    >>> import propest as pe
    >>> pe.prior_curve([10, 100, 1000]).alpha0.round(1).tolist()
    [2.0, 2.6, 2.7]
    """

    trials: Integers
    alpha0: Floats
    mismatch: Floats
    smoothed: Floats
    k: float
    b0: float
    rounds: tuple[Floats, ...]
    confidence: float
    posterior: Posterior

    @property
    def fits(self) -> bool:
        """Whether the paper's formula, with ``k`` and ``b0``, describes these α₀."""
        if self.trials.size < _FEWEST_TO_SMOOTH:
            return False
        return is_good_fit(self.alpha0, exponential(self.trials, self.k, self.b0))

    @property
    def notes(self) -> tuple[str, ...]:
        """Why the formula does not fit, if so."""
        if self.fits:
            return ()
        if self.trials.size < _FEWEST_TO_SMOOTH:
            return (f"The paper's formula needs at least {_FEWEST_TO_SMOOTH} sample sizes to be fitted.",)
        explained = explained_share(self.alpha0, exponential(self.trials, self.k, self.b0))
        # Rounded down, so that a near miss does not read as enough.
        percent = int(100 * explained)
        return (
            f"The paper's formula α₀ = exp(kN/(N + B₀)) does not fit: it explains {percent}% of the variance "
            f"of the best α₀, and a fit needs {LEAST_EXPLAINED:.0%}.",
        )

    def to_frame(self) -> "pd.DataFrame":
        """Give the curve as a table.

        Returns
        -------
        DataFrame
            One row for each N, with columns ``trials``, ``alpha0``, ``mismatch`` and ``smoothed``.

        Examples
        --------
        >>> import propest as pe
        >>> pe.prior_curve(20).to_frame().shape
        (20, 4)
        """
        import pandas as pd

        columns = {"trials": self.trials, "alpha0": self.alpha0, "mismatch": self.mismatch, "smoothed": self.smoothed}
        return pd.DataFrame(columns)

    def __repr__(self) -> str:
        title = f"PriorCurve({self.posterior}, {100 * self.confidence:.10g}%)"
        if self.fits:
            title += f": k = {self.k:.4f}, B₀ = {self.b0:.3f}"
        table = self.to_frame().to_string(max_rows=12, index=False)
        return "\n".join([title, table, *(f"Note: {note}" for note in self.notes)])


def sample_sizes(trials: ArrayLike, most: int) -> Integers:
    """The distinct N in rising order. One number stands for every N up to it."""
    numbers = checks.whole_numbers(trials, "trials", 1, limits.PRIOR_TRIALS)
    if numbers.ndim == 0:
        numbers = np.arange(1.0, int(numbers) + 1)
    sizes = np.unique(numbers).astype(np.int64)
    if not 1 <= sizes.size <= most:
        message = f"trials must give from 1 to the limit of {most:,} sample sizes; got {sizes.size:,}."
        raise InputError(message, "trials")
    return sizes


def prior_curve(
    trials: ArrayLike,
    confidence: float = 0.95,
    posterior: Posterior = "normal",
    *,
    bins: int = 2,
    optimizer: Optimizer = "global",
    rounds: int | None = None,
    smoothing: Smoothing | None = None,
    grid: GridName = "exact",
) -> PriorCurve:
    """Find the best α₀ at many N, and fit α₀ = exp(kN/(N + B₀)) to them.

    Parameters
    ----------
    trials : int or array_like
        The sample sizes. One number stands for 1, 2, ... up to it.
    confidence, posterior, bins, optimizer, grid
        As in `optimize_prior`.
    rounds : int, optional
        Each later round restarts Newton's search from the smooth curve. The default is 3 for
        ``optimizer="newton"``, and 1 for the global search, whose results a restart replaces only if better.
    smoothing : {"fit", "goofy"}, optional
        The default is the paper's: the fit for the normal posterior, and GOOFY-loess for the beta.

    Returns
    -------
    PriorCurve
        With ``trials``, ``alpha0``, the fit's ``k`` and ``b0``, and whether it ``fits``.

    References
    ----------
    Friedman (2016), Section 2.

    Examples
    --------
    >>> import propest as pe
    >>> curve = pe.prior_curve(100)
    >>> round(curve.k, 1), round(curve.b0)
    (1.0, 6)
    """
    return finish(curve_steps(trials, confidence, posterior, bins, optimizer, rounds, smoothing, grid))


def curve_steps(
    trials: ArrayLike,
    confidence: float,
    posterior: Posterior,
    bins: int,
    optimizer: Optimizer,
    rounds: int | None,
    smoothing: Smoothing | None,
    grid: GridName,
) -> Iterator[Progress[PriorCurve]]:
    """`prior_curve` piece by piece. In the first round, the curve so far ends at the last N reached."""
    sizes = sample_sizes(trials, limits.PRIOR_CURVE_POINTS)
    template = Problem(1, confidence, bins, posterior, grid=grid)
    optimizer = checks.choice(optimizer, OPTIMIZERS, "optimizer")
    rounds = _DEFAULT_ROUNDS[optimizer] if rounds is None else checks.whole_number(rounds, "rounds", 1, MOST_ROUNDS)
    smoothing = checks.choice(smoothing or _PAPER_SMOOTHINGS[template.posterior], SMOOTHINGS, "smoothing")

    alpha0 = np.full(sizes.size, np.nan)
    mismatch = np.full(sizes.size, np.inf)
    cost_so_far = np.cumsum(template.cost + MICROSECONDS_A_TRIAL * sizes)
    earlier_rounds: tuple[Floats, ...] = ()
    starts: Floats | None = None
    if optimizer == "newton":
        starts = np.full(sizes.size, PAPER_STARTS[template.posterior])

    for round_ in range(rounds):
        for places in _pieces(cost_so_far):
            found = threads.thread_map(partial(_optimum, template, sizes, starts), places)
            for place, step in zip(places, found, strict=True):
                if optimizer == "newton" or step.value < mismatch[place]:
                    alpha0[place], mismatch[place] = step.alpha0, step.value

            reached = places[-1] + 1
            known = reached if round_ == 0 else sizes.size
            smoothed, k, b0 = _smoothed(sizes[:known], alpha0[:known], smoothing)
            curve = PriorCurve(
                trials=sizes[:known],
                alpha0=alpha0[:known].copy(),
                mismatch=mismatch[:known].copy(),
                smoothed=smoothed,
                k=k,
                b0=b0,
                rounds=(*earlier_rounds, alpha0[:reached].copy()),
                confidence=template.confidence,
                posterior=template.posterior,
            )
            share_of_round = float(cost_so_far[places[-1]] / cost_so_far[-1])
            yield Progress((round_ + share_of_round) / rounds, curve)
        earlier_rounds, starts = curve.rounds, curve.smoothed


def _pieces(cost_so_far: Floats) -> list[list[int]]:
    """The places of the sample sizes, in runs of about equal work."""
    piece_of_each = cost_so_far // (_PIECE_COST * threads.usable_cores())
    cuts = np.flatnonzero(np.diff(piece_of_each)) + 1
    return [places.tolist() for places in np.split(np.arange(cost_so_far.size), cuts)]


def _optimum(template: Problem, sizes: Integers, starts: Floats | None, place: int) -> Step:
    """The best α₀ at one N: by Newton's search if there are starts, else by the global search."""
    problem = replace(template, trials=sizes[place])
    start = None if starts is None else starts[place]
    return best(search(problem, start))


def _smoothed(trials: Integers, alpha0: Floats, smoothing: Smoothing) -> tuple[Floats, float, float]:
    """The smooth curve, and the fit's k and B₀."""
    if trials.size < _FEWEST_TO_SMOOTH:
        return alpha0.copy(), np.nan, np.nan
    k, b0 = fit_exponential(trials, alpha0)
    curve = exponential(trials, k, b0) if smoothing == "fit" else goofy_trend(trials, alpha0)
    return curve, k, b0
