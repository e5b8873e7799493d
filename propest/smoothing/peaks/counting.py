"""Counting peaks: first those that no shape could fake, and then one more at a time for as long as the data insist."""

from typing import NamedTuple

import numpy as np

from propest._core.checks import Floats, Integers
from propest.smoothing.peaks.chance import chance_if_flat, chance_of_another
from propest.smoothing.peaks.windows import Windows

# Each needs a simulation. Stopping early can only leave a faint peak out.
_MOST_FAINT_PEAKS = 4
_HALVINGS = 14
# A bump that chance gives more often than not is not worth a mention.
_WORTH_A_MENTION = 0.5


class Count(NamedTuple):
    """``chain`` has the windows of the peaks and valleys, and ``bump`` the window of the best peak that failed."""

    chain: Integers
    z: Floats
    p_values: Floats
    bump: int | None


def count(windows: Windows, sure: float, risk: float) -> Count:
    """``sure`` is the threshold above which a peak needs no test of its own."""
    threshold = sure
    chain = windows.chain(threshold)
    faint: list[tuple[float, float]] = []
    bump = None
    for _ in range(_MOST_FAINT_PEAKS):
        lower = _next_threshold(windows, chain.size, threshold)
        if lower is None:
            break
        longer = windows.chain(lower)
        chance = chance_of_another(windows, chain, lower, risk)
        if chance > risk:
            bump = _newcomer(windows, longer, chain) if chance < _WORTH_A_MENTION else None
            break
        threshold, chain = lower, longer
        faint.append((lower, max([chance, *(earlier for _, earlier in faint)])))

    z, strengths = _evidence(windows, chain, threshold)
    p_values = np.where(z > 0, chance_if_flat(windows, strengths), 1.0)
    for passed, chance in faint:
        p_values = np.where(strengths >= passed, np.minimum(p_values, chance), p_values)
    return Count(chain, z, p_values, bump)


def _next_threshold(windows: Windows, links: int, high: float) -> float | None:
    """The highest threshold at which the chain is longer."""
    low = windows.least_threshold
    if windows.chain(low).size <= links:
        return None
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if windows.chain(middle).size > links else (low, middle)
    return low


def _newcomer(windows: Windows, longer: Integers, chain: Integers) -> int:
    """The peak of the longer chain that is furthest from those of the other."""
    middles = windows.starts + windows.stops
    distances = np.abs(middles[longer[::2], None] - middles[chain[::2]]).min(axis=1)
    return int(longer[::2][distances.argmax()])


def _evidence(windows: Windows, chain: Integers, threshold: float) -> tuple[Floats, Floats]:
    """How far each peak stands above the shallower of its valleys: in standard errors, and as a threshold."""
    tops = chain[::2]
    valleys = chain[1::2]
    if not valleys.size:
        # A lone peak is held against the lowest window beside it.
        is_apart = (windows.stops <= windows.starts[tops]) | (windows.starts >= windows.stops[tops])
        valleys = np.where(is_apart, windows.roots + windows.margins(threshold), np.inf).argmin(0, keepdims=True)
        valleys = valleys if is_apart.any() else tops
    left = np.r_[valleys[0], valleys][: tops.size]
    right = np.r_[valleys, valleys[-1]][: tops.size]
    z = np.minimum(windows.standard_errors_apart(tops, left), windows.standard_errors_apart(tops, right))
    return z, np.minimum(windows.strength(tops, left), windows.strength(tops, right))
