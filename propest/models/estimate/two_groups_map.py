"""How the reported interval of two groups truly covers, at their own sample sizes."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from propest import analyses
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.wording import decimals_for, level, percent
from propest.contrasts import maps
from propest.contrasts.paired_coverage import outcome_count
from propest.contrasts.registry import MEASURES, find_method
from propest.intervals.anytime import planned_size
from propest.intervals.estimates import interval
from propest.models.core.report import Grid
from propest.models.core.work_limits import Work
from propest.models.estimate.comparison import Comparison
from propest.models.estimate.designed_comparison import DesignedComparison

_EXACT_POINTS = 40
_SIMULATED_POINTS = 16
# The near map spans the proportions that the data leave at all plausible.
_PLAUSIBLE = 0.999
# The colours reach at least this share of the claimed rate of misses, and this many errors of a simulation.
_LEAST_REACH = 0.1
_CHANCE_ERRORS = 4
_GROUP_AXES = ("True proportion in group 1", "True proportion in group 2")
_PAIR_AXES = ("True share with success only the first time", "True share, only the second time")


@dataclass(frozen=True, eq=False)
class CoverageMap:
    """The grid's caption is the verdict."""

    grid: Grid
    axes: tuple[str, str]
    observed: tuple[float, float]
    notes: tuple[str, ...]


def map_cost(comparison: Comparison | DesignedComparison) -> Iterator[Work]:
    """An exact map finds each outcome's limits once, and a simulated one tests each run."""
    if isinstance(comparison, DesignedComparison) or planned_size(comparison.main.method):
        return
    main = comparison.main
    outcomes = _outcomes(comparison)
    tables = outcomes if outcomes <= maps.MOST_EXACT_OUTCOMES else _SIMULATED_POINTS**2 * maps.RUNS
    smaller = min(trials for _, trials in _shares(comparison))
    yield Work(find_method(main.measure, main.method, main.paired).seconds(tables, smaller), "contrast_method")


def coverage_map(comparison: Comparison | DesignedComparison, map_reach: str) -> CoverageMap:
    if isinstance(comparison, DesignedComparison):
        raise InputError("This page cannot give exact coverage for data with weights, clusters or strata.")
    main = comparison.main
    if planned_size(main.method):
        raise InputError("Anytime limits cover at least as often as they claim, at any proportions and over all looks.")
    points = _EXACT_POINTS if _outcomes(comparison) <= maps.MOST_EXACT_OUTCOMES else _SIMULATED_POINTS
    seen = _shares(comparison)
    x, y = (_centres(_span(*each, map_reach), points) for each in seen)
    found = analyses.coverage_map(main, x, y)
    if np.isnan(found.values).all():
        raise InputError("No point of it is possible.")

    colours = _colour_range(found.values, main.confidence, found.runs if found.is_simulated else None)
    axes_code = [f"np.linspace({float(axis[0])}, {float(axis[-1])}, {points})" for axis in (x, y)]
    code = (
        f"import numpy as np\n{comparison.code}\n"
        f"across, up = {', '.join(axes_code)}\n"
        "print(pe.analyses.coverage_map(results[0], across, up).values)"
    )
    kind = f"Simulated coverage ({found.runs:,} runs a point)" if found.is_simulated else "Exact coverage"
    digits = decimals_for(1 - main.confidence)
    noise = ", partly by chance" if found.is_simulated else ""
    verdict = (
        f"{kind} of this {level(main.confidence)} interval for the {MEASURES[main.measure].lower()}, at your "
        f"sample sizes: {percent(float(np.nanmean(found.values)))} on average over the map, and "
        f"{percent(np.nanmin(found.values))} at the lowest{noise}. "
        f"White is as claimed, the darkest red is {percent(colours[0], digits)} or less, "
        f"and the darkest blue {percent(colours[1], digits)} or more. The ring is your result."
    )
    grid = Grid.of(("p1", x), ("p2", y), ("coverage", found.values), colours, caption=verdict, code=code)
    notes = [*found.notes]
    if main.paired and find_method(main.measure, main.method, main.paired).splits_concordant:
        notes.append("The map takes success both times to be as likely as success neither time.")
    first, second = (successes / trials for successes, trials in seen)
    return CoverageMap(grid, _PAIR_AXES if main.paired else _GROUP_AXES, (first, second), tuple(notes))


def _colour_range(values: Floats, confidence: float, runs: int | None) -> tuple[float, float]:
    """Centred on the claim, and only as wide as the values, up to twice the claimed rate of misses."""
    risk = 1 - confidence
    chance = _CHANCE_ERRORS * (confidence * risk / runs) ** 0.5 if runs else 0
    furthest = float(np.nanmax(np.abs(values - confidence)))
    reach = min(max(furthest, chance, _LEAST_REACH * risk), risk, confidence)
    return confidence - reach, confidence + reach


def _shares(comparison: Comparison) -> list[tuple[int, int]]:
    """The count and the total of what lies on each axis."""
    cells = comparison.cells
    if comparison.main.paired:
        return [(cells[1], sum(cells)), (cells[2], sum(cells))]
    return [cells[:2], cells[2:]]


def _outcomes(comparison: Comparison) -> int:
    main, cells = comparison.main, comparison.cells
    if main.paired:
        return outcome_count(find_method(main.measure, main.method, main.paired), sum(cells))
    return (cells[1] + 1) * (cells[3] + 1)


def _span(successes: int, trials: int, reach: str) -> tuple[float, float]:
    if reach == "all":
        return 0.0, 1.0
    plausible = interval(successes, trials, "wilson", _PLAUSIBLE)
    return plausible.lower, plausible.upper


def _centres(span: tuple[float, float], points: int) -> Floats:
    half_cell = (span[1] - span[0]) / points / 2
    return np.linspace(span[0] + half_cell, span[1] - half_cell, points)
