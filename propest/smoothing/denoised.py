"""The result of de-noising a histogram."""

from collections.abc import Callable
from dataclasses import astuple, dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from propest._core import checks
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.estimate import Estimate
from propest.histograms.histogram import Histogram
from propest.histograms.units import restore
from propest.smoothing.binned_summaries import binned_mean, binned_quantile
from propest.smoothing.goofy.settings import GoofySettings
from propest.smoothing.idealizing import idealized
from propest.smoothing.measurements import read_measurements
from propest.smoothing.summaries import Statistic, sample_mean, sample_quantile
from propest.smoothing.weighting import Weights, weigh

if TYPE_CHECKING:
    import pandas as pd


__all__ = ["Denoised", "Statistic"]

_SUMMARY_SHARES = (0.05, 0.25, 0.5, 0.75, 0.95)


@dataclass(frozen=True, repr=False, eq=False)
class Denoised(Estimate):
    """An `Estimate` of a smooth distribution's share in each bin.

    Its mean and quantiles are those of the observations, whatever the bins, or else of the counts. For times they
    are in milliseconds, like the edges, and `summary` gives them as dates or durations.

    Attributes
    ----------
    edges : ndarray
        The histogram's edges, or 0, 1, 2, ... for bare counts.
    settings : GoofySettings or None
        What GOOFY-loess used. None for other methods, and for a batch whose rows needed different settings.
    histogram : Histogram or None
        What was de-noised. None for bare counts.

    Examples
    --------
    >>> import propest as pe
    >>> found = pe.denoise([1, 2, 9, 8, 21, 17, 24, 10, 5, 3])
    >>> print(f"{found.mean.estimate:.1f} ± {found.mean.sigma:.1f}")
    5.4 ± 0.2
    """

    edges: Floats = None  # type: ignore[assignment]
    settings: GoofySettings | None = None
    histogram: Histogram | None = None

    def _columns(self) -> dict[str, object]:
        edges = restore(self.edges, self.histogram.unit) if self.histogram else self.edges
        return {"left": edges[:-1], "right": edges[1:], "count": self.counts, **self._figures()}

    @property
    def overflow(self) -> tuple[float, float]:
        """The parts of the first and the last estimate that lie beyond the edges, and so are not on the curve."""
        if self.histogram is None:
            return 0.0, 0.0
        below, above = self.histogram.overflow
        return below / self.histogram.trials, above / self.histogram.trials

    def _from_bins(self, statistic: Callable[[Histogram], Statistic]) -> Statistic:
        if self.estimate.ndim == 1:
            return statistic(self.histogram or Histogram(np.asarray(self.counts), self.edges))
        rows = [astuple(statistic(Histogram(counts, self.edges))) for counts in np.asarray(self.counts)]
        return Statistic(*np.array(rows).swapaxes(0, 1))

    @property
    def mean(self) -> Statistic:
        """The limits reach further on the side of a long tail."""
        if self.histogram and self.histogram.sample:
            return sample_mean(self.histogram.sample, self.confidence)
        return self._from_bins(lambda histogram: binned_mean(histogram, self.confidence))

    @property
    def median(self) -> Statistic:
        return self.quantile(0.5)

    def quantile(self, q: ArrayLike) -> Statistic:
        """The value below which a share of the distribution lies.

        Parameters
        ----------
        q : array_like
            One share or several, from 0 to 1.

        Returns
        -------
        Statistic
            A limit is infinite, or the stated bound, where the data cannot bound the quantile on that side.

        Examples
        --------
        >>> import propest as pe
        >>> rain = pe.histogram([0] * 40 + [1, 2, 2, 3, 5, 8, 13, 21])
        >>> float(pe.denoise(rain).quantile(0.5).upper)
        0.0
        """
        share = checks.numbers_between(q, "q", 0, 1)
        if self.histogram and self.histogram.sample:
            return sample_quantile(self.histogram.sample, share, self.confidence)
        return self._from_bins(lambda histogram: binned_quantile(histogram, share, self.confidence))

    def weights(self, values: ArrayLike) -> Weights:
        """Weigh each measurement by how well the smooth distribution supports it, and take their robust mean.

        A cluster that stands apart with under a fifth of the distribution gets no support from itself, and
        neither does an overflow bin.

        Parameters
        ----------
        values : array_like
            Measurements of the histogram's kind, usually those that it counts.

        Returns
        -------
        Weights
            With ``weights`` from 0 to 1, in the order of the values and NaN for a gap, and their weighted ``mean``.

        References
        ----------
        Friedman (2016), whose last paragraph proposes this and `idealize`.

        Examples
        --------
        >>> import propest as pe
        >>> lengths = [9.1, 9.5, 9.7, 9.9, 10.0, 10.0, 10.1, 10.3, 10.5, 10.9, 101.0]
        >>> found = pe.denoise(pe.histogram(lengths)).weights(lengths)
        >>> found.weights[-3:].tolist(), round(found.mean.estimate, 1)
        ([1.0, 1.0, 0.0], 10.0)
        """
        histogram = self._only_histogram()
        return weigh(read_measurements(values, histogram), histogram, self.estimate, self.confidence)

    def idealize(self, values: ArrayLike) -> NDArray[Any]:
        """Move each measurement to the place that its rank has in the smooth distribution.

        The order is kept, and equal values stay equal. A spike and a value beyond the edges stay where they are.
        The results have lost their sampling noise, so do not take tests or limits from them.

        Parameters
        ----------
        values : array_like
            Measurements of the histogram's kind. Each is ranked among those that the histogram counts.

        Returns
        -------
        ndarray
            Numbers, dates or durations, in the order of the values. Missing and censored ones are NaN or NaT.

        Examples
        --------
        >>> import propest as pe
        >>> lengths = [9.1, 9.5, 9.7, 9.9, 10.0, 10.0, 10.1, 10.3, 10.5, 10.9, 101.0]
        >>> pe.denoise(pe.histogram(lengths)).idealize([10.0, 101.0, None]).round(1).tolist()
        [10.0, 101.0, nan]
        """
        histogram = self._only_histogram()
        return restore(idealized(read_measurements(values, histogram), histogram, self.estimate), histogram.unit)

    def _only_histogram(self) -> Histogram:
        if self.estimate.ndim > 1:
            raise InputError("Measurements belong to one histogram, but this is a batch. De-noise that row alone.")
        return self.histogram or Histogram(np.asarray(self.counts), self.edges)

    def summary(self) -> "pd.DataFrame":
        """The mean, the median and some quantiles, one in each row. A batch repeats them for each histogram.

        Returns
        -------
        DataFrame
            With ``statistic``, ``estimate``, ``sigma``, ``lower`` and ``upper``. For times, an infinite limit is NaT.

        Examples
        --------
        >>> import propest as pe
        >>> pe.denoise([1, 2, 9, 8, 21, 17, 24, 10, 5, 3]).summary().statistic.tolist()
        ['mean', '5%', '25%', 'median', '75%', '95%']
        """
        import pandas as pd

        quantiles = {"median" if q == 0.5 else f"{q:.0%}": self.quantile(q) for q in _SUMMARY_SHARES}
        rows = [{"statistic": name, **vars(each)} for name, each in ({"mean": self.mean} | quantiles).items()]
        if self.estimate.ndim > 1:
            return pd.concat(map(pd.DataFrame, rows)).rename_axis("histogram").sort_index(kind="stable")
        frame = pd.DataFrame(rows)
        unit = self.histogram.unit if self.histogram else "number"
        if unit == "number":
            return frame
        places = {name: restore(frame[name], unit) for name in ("estimate", "lower", "upper")}
        return frame.assign(**places, sigma=restore(frame["sigma"], "duration"))
