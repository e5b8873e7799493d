"""From the rows of each sample to a few numbers that describe its distribution, and to its histograms.

A measurement is replaced by its normal score among the learning rows, so that neither its unit nor an outlier matters.
A sample is described by the scores' location, spread and lopsidedness, and by its share of each category.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from propest._core.checks import Flags, Floats, Integers
from propest._core.pickling import Picklable
from propest.classification.columns import as_numbers

if TYPE_CHECKING:
    import pandas as pd

# The quantiles through which normal scores are interpolated.
_KNOTS = 200
# A sample's histogram spans this many deviations each way, in this many bins.
_SCORE_REACH = 3.0
_BINS = 24
# Rarer categories are pooled, since each one costs a dimension.
_MOST_CATEGORIES = 20
# A value is foreign if it lies beyond the learning range by more than this part of it.
_MARGIN = 0.25


@dataclass(frozen=True, eq=False)
class Scale(Picklable):
    """How one feature is read. A measurement has ``knots`` and their ``scores``; others have ``categories``."""

    name: Hashable
    knots: Floats
    scores: Floats
    categories: tuple[str, ...]  # The commonest first.

    @property
    def bins(self) -> int:
        """The length of a sample's histogram."""
        return min(len(self.categories), _MOST_CATEGORIES) or _BINS


@dataclass(frozen=True, eq=False)
class Summaries:
    """Each array has a row for each sample, but for ``within``, the covariance of one row's terms within a sample."""

    values: Floats
    rows: Floats  # How many rows stand behind each value. With none, the value is 0 and means nothing.
    within: Floats
    feature_of: Integers  # The feature that each column of ``values`` describes.
    counts: tuple[Integers, ...]  # The histograms of each feature.
    foreign: Flags  # For each feature, whether most of the sample's rows are unlike any learning row.


def fit_scale(column: "pd.Series", is_category: bool) -> Scale:
    """The scale of a column of learning rows."""
    if is_category:
        sizes = _texts(column).value_counts().sort_index().sort_values(ascending=False, kind="stable")
        return Scale(column.name, np.empty(0), np.empty(0), tuple(sizes.index))

    values = as_numbers(column)
    values = np.sort(values[np.isfinite(values)])
    places = np.linspace(0, values.size - 1, _KNOTS).round().astype(int)
    knots = np.unique(values[places])
    middle_ranks = (np.searchsorted(values, knots, "left") + np.searchsorted(values, knots, "right")) / 2
    scores = special.ndtri(middle_ranks / values.size).clip(-_SCORE_REACH, _SCORE_REACH)
    return Scale(column.name, knots, scores, ())


def summarise(scales: Sequence[Scale], frame: "pd.DataFrame", sample_of_row: Integers) -> Summaries:
    """Describe each sample. Every summary is the mean of one term for each row, which gives its sampling error."""
    samples = int(sample_of_row.max()) + 1
    terms = []
    feature_of = []
    counts = []
    foreign = []
    for index, scale in enumerate(scales):
        read = _read_categories if scale.categories else _read_measurements
        own_terms, place, is_foreign = read(scale, frame[scale.name], sample_of_row)
        terms += own_terms
        feature_of += [index] * len(own_terms)

        binned = place >= 0
        cells = np.bincount(sample_of_row[binned] * scale.bins + place[binned], minlength=samples * scale.bins)
        counts.append(cells.reshape(samples, scale.bins))
        present_rows = np.bincount(sample_of_row, binned | is_foreign)
        foreign.append(np.bincount(sample_of_row, is_foreign) > present_rows / 2)

    values, rows = np.stack([_means(term, sample_of_row) for term in terms], axis=-1)
    residuals = np.nan_to_num(np.column_stack(terms) - values[sample_of_row])
    residuals /= np.sqrt(np.maximum(rows - 1, 0).sum(axis=0).clip(1))
    within = residuals.T @ residuals
    return Summaries(values, rows, within, np.array(feature_of), tuple(counts), np.column_stack(foreign))


def _means(term: Floats, sample_of_row: Integers) -> Floats:
    """Two rows: each sample's mean, and the number of values in it."""
    present = ~np.isnan(term)
    rows = np.bincount(sample_of_row, present)
    totals = np.bincount(sample_of_row, np.where(present, term, 0.0))
    return np.array([totals / np.maximum(rows, 1), rows])


def _read_measurements(
    scale: Scale, column: "pd.Series", sample_of_row: Integers
) -> tuple[list[Floats], Integers, Flags]:
    """Each row's terms, its bin or −1, and whether it is foreign."""
    values = as_numbers(column)
    present = np.isfinite(values)
    scores = np.where(present, np.interp(values, scale.knots, scale.scores), np.nan)

    centre, rows = _means(scores, sample_of_row)[:, sample_of_row]
    # Deviations from a sample's own mean are too small by this factor. One row has no spread, and two have no skew.
    deviation = (scores - centre) * np.sqrt(rows / np.maximum(rows - 1, 1))
    spread = np.where(rows > 1, np.abs(deviation), np.nan)
    lopsidedness = np.where(rows > 2, deviation * spread, np.nan)

    inner_edges = np.linspace(-_SCORE_REACH, _SCORE_REACH, _BINS + 1)[1:-1]
    place = np.where(present, np.searchsorted(inner_edges, scores), -1)
    margin = _MARGIN * np.ptp(scale.knots)
    beyond = (values < scale.knots[0] - margin) | (values > scale.knots[-1] + margin)
    return [scores, spread, lopsidedness], place, present & beyond


def _read_categories(
    scale: Scale, column: "pd.Series", sample_of_row: Integers
) -> tuple[list[Floats], Integers, Flags]:
    """Likewise. The commonest category needs no term, since the shares sum to 1."""
    import pandas as pd

    place = np.minimum(pd.Index(scale.categories).get_indexer(pd.Index(_texts(column))), scale.bins - 1)
    known = place >= 0
    terms = [np.where(known, place == category, np.nan) for category in range(1, scale.bins)]
    return terms, place, ~known & column.notna().to_numpy()


def _texts(column: "pd.Series") -> "pd.Series":
    """Categories as text. A code is the same whether it comes as 3 or, beside a missing value, as 3.0."""
    return column.astype(object).map(_text, na_action="ignore")


def _text(value: object) -> str:
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return str(value)
