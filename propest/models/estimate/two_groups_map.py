"""How the reported interval of two groups truly covers, at their own sample sizes."""

from dataclasses import dataclass, replace

import numpy as np

from propest import analyses
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.wording import level, percent
from propest.contrasts import maps
from propest.contrasts.inverted import Conditional
from propest.contrasts.paired_coverage import outcome_count
from propest.contrasts.registry import MEASURES, find_method
from propest.intervals.estimates import interval
from propest.models.core.report import Grid, Report
from propest.models.core.work_limits import SECONDS_A_MICROSECOND, check_work
from propest.models.estimate.two_groups import TwoGroups

_EXACT_POINTS = 40
_SIMULATED_POINTS = 16
# The near map spans the proportions that the data leave at all plausible.
_PLAUSIBLE = 0.999
# What one table costs: a test that sums over tables does so for each deviation of the count.
_MICROSECONDS_A_TABLE = 0.3
_MICROSECONDS_A_DEVIATION = 0.1
_GROUP_AXES = ("True proportion p₁ in group 1", "True proportion p₂ in group 2")
_PAIR_AXES = ("True share with success only the first time", "True share, only the second time")


@dataclass(frozen=True, eq=False, kw_only=True)
class MappedGroups(Report):
    """Without a ``grid``, the ``verdict`` says why there is none."""

    found: TwoGroups
    verdict: str
    grid: Grid | None = None
    observed: tuple[float, float] = (0, 0)

    @property
    def axes(self) -> tuple[str, str]:
        return _PAIR_AXES if self.found.main.paired else _GROUP_AXES


def mapped(two_groups: TwoGroups, map_reach: str) -> MappedGroups:
    """A map that is out of reach does not take the comparison with it."""
    plain = MappedGroups(
        caption=two_groups.caption,
        table=two_groups.table,
        code=two_groups.code,
        notes=two_groups.notes,
        counted=two_groups.counted,
        found=two_groups,
        verdict="",
    )
    try:
        return _with_map(plain, map_reach)
    except InputError as error:
        return replace(plain, verdict=f"There is no map of coverage. {error}")


def _with_map(plain: MappedGroups, reach: str) -> MappedGroups:
    main, cells = plain.found.main, plain.found.cells
    method = find_method(main.measure, main.method, main.paired)
    if main.paired:
        sizes: tuple[int, ...] = (sum(cells),)
        seen = (cells[1], sum(cells)), (cells[2], sum(cells))
        outcomes = outcome_count(method, sum(cells))
    else:
        sizes = cells[1], cells[3]
        seen = cells[:2], cells[2:]
        outcomes = (cells[1] + 1) * (cells[3] + 1)
    is_exact = outcomes <= maps.MOST_EXACT_OUTCOMES
    points = _EXACT_POINTS if is_exact else _SIMULATED_POINTS
    check_work(_seconds(points, outcomes, min(sizes), isinstance(method, Conditional)), "contrast_method")

    spans = [_span(*each, reach) for each in seen]
    x, y = (_centres(span, points) for span in spans)
    found = analyses.coverage_map(main, x, y)
    if np.isnan(found.values).all():
        raise InputError("No point of it is possible.")

    floor = 2 * main.confidence - 1  # Twice the nominal rate of misses. It puts ξ in the middle of the colours.
    axes_code = [f"np.linspace({float(axis[0])}, {float(axis[-1])}, {points})" for axis in (x, y)]
    code = (
        f"import numpy as np\n{plain.code}\n"
        f"across, up = {', '.join(axes_code)}\n"
        "print(pe.analyses.coverage_map(results[0], across, up).values)"
    )
    grid = Grid.of(("p1", x), ("p2", y), ("coverage", found.values), (floor, 1.0), caption="", code=code)
    kind = f"Simulated coverage ({found.runs:,} runs a point)" if found.is_simulated else "Exact coverage"
    noise = ", partly by chance" if found.is_simulated else ""
    verdict = (
        f"{kind} of this {level(main.confidence)} interval for the {MEASURES[main.measure].lower()}, at your "
        f"sample sizes: {percent(float(np.nanmean(found.values)))} on average over the map, and "
        f"{percent(np.nanmin(found.values))} at the lowest{noise}. "
        "Yellow is as claimed, red too little and blue more. The ring is your result."
    )
    notes = [*found.notes]
    if main.paired and method.splits_concordant:
        notes.append("The map takes success both times to be as likely as success neither time.")
    observed = seen[0][0] / seen[0][1], seen[1][0] / seen[1][1]
    return replace(plain, code=code, notes=(*notes, *plain.notes), verdict=verdict, grid=grid, observed=observed)


def _seconds(points: int, outcomes: int, size: int, is_conditional: bool) -> float:
    """An exact map finds each outcome's limits once, and a simulated one tests each run."""
    tables = outcomes if outcomes <= maps.MOST_EXACT_OUTCOMES else points**2 * maps.RUNS
    summing = _MICROSECONDS_A_DEVIATION * size**0.5 if is_conditional else 0
    return tables * (_MICROSECONDS_A_TABLE + summing) * SECONDS_A_MICROSECOND


def _span(successes: int, trials: int, reach: str) -> tuple[float, float]:
    if reach == "all":
        return 0.0, 1.0
    plausible = interval(successes, trials, "wilson", _PLAUSIBLE)
    return plausible.lower, plausible.upper


def _centres(span: tuple[float, float], points: int) -> Floats:
    half_cell = (span[1] - span[0]) / points / 2
    return np.linspace(span[0] + half_cell, span[1] - half_cell, points)
