"""What a search for α₀ costs. The constants were measured on one core, for N from 10 to 20,000."""

import numpy as np

from propest._core.checks import Floats
from propest.binomial.posterior import Posterior
from propest.prior.objective import GridName

# One global search with the normal posterior and the exact integral.
_SECONDS_A_SEARCH = 3e-3
_SECONDS_A_TRIAL = 2.5e-6
# How many times as long other searches take.
_FOR_BETA = 2.2
_FOR_PAPER_GRID = 3.2
FOR_NEWTON = 0.6


def search_seconds(outcomes: Floats, posterior: Posterior, grid: GridName) -> float:
    """The seconds of one global search for each of these numbers of outcomes."""
    seconds = float(np.sum(_SECONDS_A_SEARCH + _SECONDS_A_TRIAL * outcomes))
    if posterior == "beta":
        seconds *= _FOR_BETA
    if grid == "paper":
        seconds *= _FOR_PAPER_GRID
    return seconds
