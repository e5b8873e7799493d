"""Each group's mean and median, and how far two groups differ in them, as a table and in words."""

import math
from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING

from propest._core import labels
from propest._core.wording import level
from propest.histograms.units import Unit, restore
from propest.histograms.wording import rounded_time, time_step
from propest.smoothing.denoised import Denoised
from propest.smoothing.summaries import Statistic

if TYPE_CHECKING:
    import pandas as pd

Curves = Mapping[Hashable, Denoised]
Pair = tuple[Hashable, Hashable]

_CENTRES = ("mean", "median")
# With more groups than this, the words name only the two that are compared.
_MOST_NAMED = 4


def centre_gap(one: Statistic, other: Statistic) -> Statistic[float]:
    """One less the other. Each limit combines their distances on its side (Zou and Donner, 2008)."""
    gap = float(one.estimate - other.estimate)
    down = math.hypot(one.estimate - one.lower, other.upper - other.estimate)
    up = math.hypot(one.upper - one.estimate, other.estimate - other.lower)
    return Statistic(gap, math.hypot(one.sigma, other.sigma), gap - down, gap + up)


def _gaps(curves: Curves, pair: Pair) -> dict[str, Statistic[float]]:
    return {name: centre_gap(*(getattr(curves[label], name) for label in pair)) for name in _CENTRES}


def _unit_of_gaps(unit: Unit) -> Unit:
    return "number" if unit == "number" else "duration"


def centres_table(curves: Curves, pair: Pair | None, unit: Unit) -> "pd.DataFrame":
    import pandas as pd

    def rows(group: Hashable, figures: Mapping[str, Statistic], own_unit: Unit) -> pd.DataFrame:
        columns = {
            column: restore([getattr(each, column) for each in figures.values()], own_unit)
            for column in ("estimate", "sigma", "lower", "upper")
        }
        columns["sigma"] = restore([float(each.sigma) for each in figures.values()], _unit_of_gaps(unit))
        return pd.DataFrame({"group": [group] * len(figures), "statistic": list(figures), **columns})

    parts = [rows(label, {name: getattr(curve, name) for name in _CENTRES}, unit) for label, curve in curves.items()]
    if pair is not None:
        parts.append(rows(difference_name(pair), _gaps(curves, pair), _unit_of_gaps(unit)))
    return pd.concat(parts, ignore_index=True)


def difference_name(pair: Pair) -> str:
    return f"Difference: {pair[0]} minus {pair[1]}"


def centres_in_words(curves: Curves, pair: Pair | None, unit: Unit) -> str:
    others = [label for label in curves if label not in (pair or ())]
    named = [*(pair or ()), *(others if len(curves) <= _MOST_NAMED else ())]
    parts = []
    for label in named:
        mean, median = curves[label].mean, curves[label].median
        written = [_written(float(each.estimate), float(mean.sigma), unit) for each in (mean, median)]
        parts.append(f"{labels.listed([label])} has mean {written[0]} and median {written[1]}")
    words = f"{'; '.join(parts)}."
    if pair is None:
        return words
    gaps = _gaps(curves, pair)
    sigma = gaps["mean"].sigma
    mean_gap, median_gap = (
        [_written(figure, sigma, _unit_of_gaps(unit), is_gap=True) for figure in (gap.estimate, gap.lower, gap.upper)]
        for gap in gaps.values()
    )
    return (
        f"{words} {labels.listed([pair[0]])} minus {labels.listed([pair[1]])} is {mean_gap[0]} in the mean "
        f"({level(curves[pair[0]].confidence)} interval {mean_gap[1]} to {mean_gap[2]}) "
        f"and {median_gap[0]} in the median ({median_gap[1]} to {median_gap[2]})."
    )


def _written(figure: float, sigma: float, unit: Unit, is_gap: bool = False) -> str:
    """To the place of σ's second digit."""
    if math.isinf(figure):
        return "∞" if figure > 0 else "−∞"
    has_scale = 0 < sigma < math.inf
    if unit != "number" and not is_gap:
        return rounded_time(figure, sigma if has_scale else 1, unit)
    step = time_step(sigma if has_scale else abs(figure))
    size, suffix = (1, "") if unit == "number" else (step.size, f" {step.name}s")
    if has_scale:
        decimals = 1 - math.floor(math.log10(sigma / size))
        number = f"{round(figure / size, decimals) + 0.0:,.{max(decimals, 0)}f}"
    else:
        number = f"{figure / size:,.6g}"
    return number.replace("-", "−") + suffix
