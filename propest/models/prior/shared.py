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
        objects={"Normal": "normal", "Beta": "beta"},
        label="Posterior",
        doc="The curve that the interval's limits are read from.",
    )
    bins = settings.prior_bins()
    optimizer: param.Parameter[Optimizer] = param.Selector(
        objects={"Global search": "global", "Newton-Raphson (the paper's)": "newton"},
        label="Optimiser",
        doc="Newton's method follows the slope, and can stall in a dip.",
    )
    grid: param.Parameter[GridName] = param.Selector(
        objects={"Exact integral": "exact", "The paper's 1,000 points": "paper"},
        label="Average over p",
        doc="Over all true proportions, or over a grid of them, which makes the mismatch more jagged.",
    )


def as_shown(alpha0: float) -> float:
    """α₀ to the four digits that captions give."""
    return float(f"{alpha0:.4g}")
