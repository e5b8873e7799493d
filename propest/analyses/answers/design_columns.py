"""The columns that look like weights, clusters or strata, by their headings and their values.

Only a column with a telling heading is read, and then whole: a person's second row may stand far below the first.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from propest._core.checks import Floats
from propest.analyses.answers import design_headings
from propest.analyses.answers.design_headings import Hint
from propest.io.table import Table

# Weights that are scaled to the sample have a mean of 1, or near it in a part of the sample.
_MEAN_OF_SCALED_WEIGHTS = (0.9, 1.1)
# The standard deviation of adults' or cars' weights is less than this share of their mean.
_SPREAD_OF_BODIES = 0.35
# A scale shows no more decimals than this, and a computed weight does.
_DECIMALS_OF_A_SCALE = 3
# Weights that depend only on the stratum have so few values that each comes at least this often.
_ROWS_FOR_EACH_WEIGHT = 20
_MOST_WEIGHTS_BY_STRATUM = 12
# With fewer rows, a mean near 1 or a wide spread may well be chance.
_FEWEST_ROWS_TO_JUDGE = 20
# Fewer labels than this are groups to compare, such as three schools.
FEWEST_CLUSTERS = 5
# Fewer repeats than this share of the rows widen no interval by more than a twentieth.
_LEAST_REPEATS = 0.05
# An amount, such as years of school or stays in hospital, has one value in more of the rows than this.
_COMMONEST_OF_AN_AMOUNT = 0.25


class WeightColumn(NamedTuple):
    name: str
    may_be_frequencies: bool


class ClusterColumn(NamedTuple):
    name: str
    hint: Hint
    labels: int
    is_scattered: bool


def weight_columns(table: Table, free: Sequence[str], is_a_survey: bool) -> list[WeightColumn]:
    """The likeliest first. ``is_a_survey`` says that other columns give a sampling unit or a stratum."""
    hints = {name: hint for name in free if (hint := design_headings.hint_of_weights(name))}
    if not hints:
        return []
    has_sizes = any(map(design_headings.suggests_size, table.columns))
    surest = max(hints.values())
    found: list[WeightColumn] = []
    for name in sorted(hints, key=lambda name: -hints[name]):
        values = _positive_numbers(table, name)
        if values is None or (found and hints[name] < surest):
            continue
        if _are_weights(values, hints[name], is_a_survey, has_sizes):
            is_whole = bool(np.all(values == np.floor(values)))
            found.append(WeightColumn(name, is_whole and hints[name] < Hint.SURE and not is_a_survey))
    return found


def _positive_numbers(table: Table, name: str) -> Floats | None:
    """None unless they could be weights that make a difference."""
    if not table.is_settled(name) or table.column(name).values.dtype.kind not in "iuf":
        return None
    values = table.column(name).values.dropna().to_numpy(float)
    positive = values[np.isfinite(values) & (values > 0)]
    if not positive.size or values.min() < 0 or positive.min() == positive.max():
        return None
    return positive


def _are_weights(values: Floats, hint: Hint, is_a_survey: bool, has_sizes: bool) -> bool:
    """Rather than what a body or a thing weighs."""
    if hint is Hint.SURE:
        return True
    if values.size < _FEWEST_ROWS_TO_JUDGE:
        are_small_counts = values.min() == 1 and bool(np.all(values == np.floor(values)))
        return hint is Hint.LIKELY and not has_sizes and (is_a_survey or are_small_counts or _average_one(values))
    is_computed = not np.allclose(values, values.round(_DECIMALS_OF_A_SCALE), rtol=1e-7, atol=0)
    is_spread = values.std() > _SPREAD_OF_BODIES * values.mean()
    if hint is Hint.FAINT:
        return (is_computed and _average_one(values)) or (is_a_survey and is_spread and not has_sizes)
    if _average_one(values) or (is_computed and is_spread):
        return True
    has_few_values = pd.unique(values).size <= min(values.size / _ROWS_FOR_EACH_WEIGHT, _MOST_WEIGHTS_BY_STRATUM)
    return not has_sizes and (is_spread or has_few_values or is_a_survey)


def _average_one(values: Floats) -> bool:
    low, high = _MEAN_OF_SCALED_WEIGHTS
    return bool(low < values.mean() < high)


def cluster_columns(table: Table, free: Sequence[str], pooled: Sequence[str]) -> list[ClusterColumn]:
    """The likeliest first, and of those the coarsest. A label of a ``pooled`` column has several cases in one row."""
    found = []
    for name in free:
        hint = design_headings.hint_of_clusters(name)
        cells = _labels(table, name) if hint else None
        if cells is None:
            continue
        sizes = cells.value_counts().loc[lambda counts: counts > 0]
        repeats = len(cells) - len(sizes) >= _LEAST_REPEATS * len(cells)
        is_shared = repeats or (name in pooled and hint > Hint.FAINT)
        if not is_shared:
            continue
        is_scattered = bool(np.any(np.diff(pd.factorize(cells)[0]) < 0))
        is_an_amount = is_scattered and sizes.max() > _COMMONEST_OF_AN_AMOUNT * len(cells)
        are_many = len(sizes) >= FEWEST_CLUSTERS and not is_an_amount
        # A survey may number the units 1 and 2 within each stratum.
        if are_many or (hint is Hint.SURE and len(sizes) > 1):
            found.append(ClusterColumn(name, hint, len(sizes), is_scattered))
    return sorted(found, key=lambda each: (-each.hint, each.is_scattered, each.labels))


def strata_columns(table: Table, free: Sequence[str]) -> list[str]:
    named = {name: _labels(table, name) for name in free if design_headings.suggests_strata(name)}
    return [name for name, cells in named.items() if cells is not None and 1 < cells.nunique() < len(cells)]


def _labels(table: Table, name: str) -> pd.Series | None:
    """The cells that are filled. None for measurements, and for a frame's lists."""
    cells = (table.column(name).values if table.is_settled(name) else table.doubtful_text[name]).dropna()
    if cells.empty or not pd.api.types.is_hashable(cells.iloc[0]):
        return None
    is_measured = cells.dtype.kind == "f" and not (cells == np.floor(cells)).all()
    return None if is_measured else cells
