"""α₀ zone by zone: a separate optimum for each stretch of p (Sections 2.3 and 2.4)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from propest._core import checks, limits
from propest._core.checks import Floats, Integers, Pair
from propest._core.plottable import Plottable
from propest._core.progress import Progress, finish
from propest.binomial.exact import exact_coverage
from propest.binomial.posterior import Posterior, posterior_limits, posterior_moments
from propest.intervals.method import BinomialMethod
from propest.prior.fit import best, search
from propest.prior.objective import Problem
from propest.prior_curves.curve import sample_sizes

if TYPE_CHECKING:
    import pandas as pd

# With the most, the outermost zones are already under 10⁻⁸ wide.
FEWEST_ZONES, MOST_ZONES = 4, 100
# An estimate may hop between two zones for ever.
_MOST_RECURSIONS = 20


def zone_edges(zones: int) -> Floats:
    """Equal zones, of which the outermost two are halved again and again toward 0 and 1."""
    at_each_end = (zones + 2) // 4  # About a quarter of all zones come from each outermost one.
    equal_zones = zones - 2 * (at_each_end - 1)
    even = np.linspace(0, 1, equal_zones + 1)
    near_zero = even[1] * 0.5 ** np.arange(at_each_end - 1, 0, -1)
    near_one = 1 - near_zero[::-1]
    return np.concatenate([[0], near_zero, even[1:-1], near_one, [1]])


@dataclass(frozen=True, eq=False)
class PriorZones(Plottable):
    """The best α₀ for each N and each zone of p. `prior_zones` makes it.

    Attributes
    ----------
    trials : ndarray
        The sample sizes, in rising order.
    edges : ndarray
        The zones' borders, from 0 to 1.
    alpha0 : ndarray
        A row for each N and a column for each zone.
    confidence, bins, posterior : float, int, str
        The input.

    Examples
    --------
    >>> import propest as pe
    >>> pe.prior_zones([40], zones=6).edges.tolist()
    [0.0, 0.125, 0.25, 0.5, 0.75, 0.875, 1.0]
    """

    trials: Integers
    edges: Floats
    alpha0: Floats
    confidence: float
    bins: int
    posterior: Posterior

    def alpha0_for(self, successes: ArrayLike, trials: ArrayLike) -> Floats:
        """Choose α₀ by the paper's recursion: estimate p, take that zone's α₀, and repeat until the zone stays.

        Parameters
        ----------
        successes, trials : array_like
            n and N, which broadcast. Each N must be in this table.

        Returns
        -------
        float or ndarray
            α₀, in the shape of the input.

        Examples
        --------
        >>> import propest as pe
        >>> pe.prior_zones([40], zones=6).alpha0_for([1, 20], 40).round(1).tolist()
        [2.4, 1.9]
        """
        n, total = checks.broadcast(
            successes=checks.whole_numbers(successes, "successes"), trials=checks.whole_numbers(trials, "trials")
        )
        checks.require(total, np.isin(total, self.trials), "trials", "one of the sample sizes in this table")
        checks.require(n, n <= total, "successes", "at most trials")

        row = np.searchsorted(self.trials, total)
        estimate = n / total
        for _ in range(_MOST_RECURSIONS):
            zone = np.searchsorted(self.edges[1:-1], estimate, side="right")
            alpha0 = self.alpha0[row, zone]
            next_estimate, _sigma = posterior_moments(n, total, alpha0, self.bins)
            if np.array_equal(next_estimate, estimate):
                break
            estimate = next_estimate
        return alpha0

    def coverage(self, trials: int, p: ArrayLike) -> Floats:
        """Compute the exact coverage when each outcome takes its α₀ from `alpha0_for`.

        Parameters
        ----------
        trials : int
            One of the N in this table.
        p : array_like
            True proportions.

        Returns
        -------
        ndarray
            The coverage, in the shape of ``p``.

        Examples
        --------
        >>> import propest as pe
        >>> pe.prior_zones([40], zones=6).coverage(40, [0.1, 0.5]).round(2).tolist()
        [0.98, 0.96]
        """

        def zoned_limits(n: Floats, total: Floats, confidence: float, bins: int) -> Pair:
            return posterior_limits(n, total, confidence, bins, self.alpha0_for(n, total), self.posterior)

        # α₀ jumps from zone to zone, so the limits need not rise with n.
        method = BinomialMethod(name="zones", label="Zones", limits=zoned_limits, monotone=False, smooth=False)
        shares = checks.numbers_between(p, "p", 0, 1)
        totals = np.full(shares.size, float(checks.whole_number(trials, "trials", 1)))
        covered = exact_coverage(method, totals, shares.flatten(), self.confidence, self.bins)
        return covered.reshape(shares.shape)

    def to_frame(self) -> "pd.DataFrame":
        """Give the table in long form.

        Returns
        -------
        DataFrame
            One row for each N and zone, with columns ``trials``, ``p_from``, ``p_to`` and ``alpha0``.

        Examples
        --------
        >>> import propest as pe
        >>> pe.prior_zones([20, 40], zones=6).to_frame().shape
        (12, 4)
        """
        import pandas as pd

        rows, zones = self.alpha0.shape
        return pd.DataFrame(
            {
                "trials": np.repeat(self.trials, zones),
                "p_from": np.tile(self.edges[:-1], rows),
                "p_to": np.tile(self.edges[1:], rows),
                "alpha0": self.alpha0.ravel(),
            }
        )


def prior_zones(
    trials: ArrayLike, confidence: float = 0.95, bins: int = 2, posterior: Posterior = "normal", zones: int = 38
) -> PriorZones:
    """Find the best α₀ in each zone of p.

    Parameters
    ----------
    trials : int or array_like
        The sample sizes. One number stands for 1, 2, ... up to it.
    confidence, bins, posterior
        As in `optimize_prior`.
    zones : int
        From 4 to 100. They narrow toward 0 and 1.

    Returns
    -------
    PriorZones
        With ``edges``, and ``alpha0`` for each N and zone.

    References
    ----------
    Friedman (2016), Sections 2.3 and 2.4.

    Examples
    --------
    >>> import propest as pe
    >>> pe.prior_zones([40], zones=4).alpha0.round(1).tolist()
    [[2.4, 1.9, 1.9, 2.4]]
    """
    return finish(zone_steps(trials, confidence, bins, posterior, zones))


def zone_steps(
    trials: ArrayLike, confidence: float, bins: int, posterior: Posterior, zones: int
) -> Iterator[Progress[PriorZones]]:
    """`prior_zones` one N at a time. Rows that are still to come hold NaN."""
    sizes = sample_sizes(trials, limits.PRIOR_CURVE_POINTS)
    template = Problem(1, confidence, bins, posterior)
    zones = checks.whole_number(zones, "zones", FEWEST_ZONES, MOST_ZONES)
    edges = zone_edges(zones)

    is_mirrored = template.bins == 2  # Then p and 1 − p have the same optimum.
    searched = (zones + 1) // 2 if is_mirrored else zones
    table = np.full((sizes.size, zones), np.nan)
    for row, size in enumerate(sizes):
        for zone in range(searched):
            problem = replace(template, trials=size, p_range=(edges[zone], edges[zone + 1]))
            table[row, zone] = best(search(problem)).alpha0
            if is_mirrored:
                table[row, -1 - zone] = table[row, zone]
        result = PriorZones(sizes, edges, table.copy(), template.confidence, template.bins, template.posterior)
        yield Progress((row + 1) / sizes.size, result)
