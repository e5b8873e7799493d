"""The intervals whose prior is matched to coverage, and how it is searched for."""

import param

from propest.binomial.posterior import Posterior
from propest.models.core import settings
from propest.models.core.part import Part
from propest.prior.fit import Optimizer
from propest.prior.objective import GridName


class Matching(Part):
    confidence = settings.confidence()
    posterior: param.Parameter[Posterior] = param.Selector(
        objects={"A normal curve": "normal", "A beta curve": "beta"},
        label="Interval limits from",
        doc="The posterior: the curve that the interval's limits are read from.",
    )
    bins = settings.prior_bins()
    optimizer: param.Parameter[Optimizer] = param.Selector(
        objects={"Scan, then narrow (global)": "global", "Follow the slope (Newton, the paper's)": "newton"},
        label="Search method",
        doc="Newton's method follows the slope, and can stall in a dip.",
    )
    grid: param.Parameter[GridName] = param.Selector(
        objects={"All true proportions": "exact", "The paper's 1,000 proportions": "paper"},
        label="Average the gap over",
        doc="The gap between coverage and its promise. A grid of proportions makes its curve more jagged.",
    )


def as_shown(alpha0: float) -> float:
    """α₀ to the four digits that captions give."""
    return float(f"{alpha0:.4g}")
