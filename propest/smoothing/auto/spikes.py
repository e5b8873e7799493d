"""Finding bins that hold far more than any smooth density could put there, such as a mass of zeros."""

import numpy as np
from scipy import special

from propest._core.checks import Flags, Floats

# How many bins on each side a spike is compared with: enough to pool their noise, and still close by.
_NEIGHBOURS = 4
# The most that the chance of a false spike may be, over all of a histogram's bins.
_FALSE_ALARMS = 0.01
# A peak that the bins resolve does not double from one to the next.
_TIMES_AS_HIGH = 2.0
# Fewer observations than this are never significant, even between empty bins.
_FEWEST_IN_A_SPIKE = 5


def find_spikes(rows: Floats) -> Flags:
    """A spike is significantly more than twice as high as the next bin, and the next few, on each side."""
    bins = rows.shape[1]
    if bins <= 2 * _NEIGHBOURS:
        return np.zeros(rows.shape, bool)
    from_the_left = _towers_over_previous(rows)
    from_the_right = _towers_over_previous(rows[:, ::-1])[:, ::-1]
    return (rows >= _FEWEST_IN_A_SPIKE) & from_the_left & from_the_right


def _towers_over_previous(rows: Floats) -> Flags:
    """Whether each bin is far above those before it. The first has none, and passes."""
    bins = rows.shape[1]
    place = np.arange(1, bins)
    neighbours = np.minimum(place, _NEIGHBOURS)
    below = np.pad(np.cumsum(rows, axis=1), ((0, 0), (1, 0)))
    counts = rows[:, 1:]
    beside = below[:, place] - below[:, place - neighbours]
    candidates = (counts >= _FEWEST_IN_A_SPIKE) & (counts > _TIMES_AS_HIGH * rows[:, :-1])

    # Were the bin just twice as high, its count would be binomial with this share of its own and its neighbours' total.
    share = np.broadcast_to(_TIMES_AS_HIGH / (_TIMES_AS_HIGH + neighbours), counts.shape)
    chance = np.ones(counts.shape)
    chance[candidates] = special.betainc(counts[candidates], beside[candidates] + 1, share[candidates])

    towers = np.ones(rows.shape, bool)
    towers[:, 1:] = chance < _FALSE_ALARMS / bins
    return towers
