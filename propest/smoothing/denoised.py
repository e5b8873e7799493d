"""The result of de-noising a histogram."""

from dataclasses import dataclass
from typing import Any

from propest.checks import Floats
from propest.estimate import Estimate
from propest.smoothing.settings import GoofySettings


@dataclass(frozen=True, repr=False, eq=False)
class Denoised(Estimate):
    """An `Estimate` of a smooth distribution's share in each bin.

    Attributes
    ----------
    edges : ndarray
        The histogram's edges, or 0, 1, 2, ... for bare counts.
    settings : GoofySettings or None
        What GOOFY-loess used. None for other methods, and for a batch whose rows needed different settings.
    """

    edges: Floats = None  # type: ignore[assignment]
    settings: GoofySettings | None = None

    def _columns(self) -> dict[str, Any]:
        return {"left": self.edges[:-1], "right": self.edges[1:], "count": self.counts, **self._figures()}
