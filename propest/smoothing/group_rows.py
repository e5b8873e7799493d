"""Splitting a pooled histogram by its rows, so that every group has the same bins."""

from dataclasses import replace

import numpy as np

from propest._core.checks import Flags, Floats, Integers
from propest.histograms.histogram import Histogram
from propest.histograms.observations import observe


class Rows:
    """Where each row was counted in the pooled histogram. ``bin`` is −1 for a row without a value."""

    def __init__(self, exact: Floats, below: Floats | None, above: Floats | None, pooled: Histogram) -> None:
        self._pooled = pooled
        self._exact = exact
        uncensored = np.full(self._exact.size, np.nan)
        self._below = uncensored if below is None else below
        self._above = uncensored if above is None else above

        # Bins are filled in the order of the values, so ranks repeat the pooled binning with all its rounding rules.
        keys = np.where(np.isfinite(self._exact), self._exact, np.nan)
        keys[np.isfinite(self._below)] = -np.inf
        keys[np.isfinite(self._above)] = np.inf
        ranked = np.argsort(keys, kind="stable")[: pooled.trials]
        self.bin: Integers = np.full(keys.size, -1)
        self.bin[ranked] = np.repeat(np.arange(pooled.counts.size), pooled.counts)
        self._underflow = ranked[: pooled.below]
        self._overflow = ranked[pooled.trials - pooled.above :]
        under, over = pooled.overflow
        self.is_inside = np.zeros(keys.size, bool)
        self.is_inside[ranked[under : pooled.trials - over]] = True

    def of(self, members: Flags) -> Histogram:
        """The histogram of these rows."""
        seen = observe(self._exact[members], self._below[members], self._above[members])
        return replace(
            self._pooled,
            counts=np.bincount(self.bin[members & (self.bin >= 0)], minlength=self._pooled.counts.size),
            notes=(),
            below=int(members[self._underflow].sum()),
            above=int(members[self._overflow].sum()),
            sample=seen.sample(None, None),
        )
