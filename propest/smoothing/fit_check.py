"""Whether a curve has flattened structure that the counts support."""

import numpy as np
from scipy import special

from propest.checks import Floats

FALSE_ALARMS = 0.01
FLATTENING = "These settings flatten structure that the counts support"


def flattening_notes(counts: Floats, estimate: Floats, edges: Floats) -> tuple[str, ...]:
    """Compare counts and curve over stretches of every length, and describe the worst if chance cannot explain it."""
    inner = slice(1, -1)  # An end bin may hold an overflow.
    observed, expected = (np.r_[0, np.cumsum(each[inner])] for each in (counts, estimate * counts.sum()))
    worst, stretches = (0.0, 0, 0, 0.0, 0.0), 0.0
    for length in 2 ** np.arange(int(np.log2(max(counts.size // 4, 1))) + 1):
        seen, due = observed[length:] - observed[:-length], np.maximum(expected[length:] - expected[:-length], 0)
        deviance = np.where(np.abs(seen - due) > 3, 2 * special.kl_div(seen, due + 1.5 * (seen > due)), 0)
        at, stretches = int(np.argmax(deviance)), stretches + seen.size / np.sqrt(length)
        worst = max(worst, (float(deviance[at]), at + 1, at + 1 + int(length), float(seen[at]), float(due[at])))
    largest, first, stop, held, wanted = worst
    if special.chdtrc(1, largest) * stretches > FALSE_ALARMS:
        return ()
    return (
        f"{FLATTENING}: from {edges[first]:.4g} to {edges[stop]:.4g} there "
        f"are {held:,.0f} observations, where the curve expects {wanted:,.0f}. Try shorter windows, tuned settings or "
        "the automatic method.",
    )
