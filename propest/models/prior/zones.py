"""The best α₀ over N and the zones of p."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import param

from propest._core.checks import Floats, Integers, Pair
from propest._core.progress import Progress
from propest.binomial.posterior import Posterior
from propest.intervals.coverage import coverage
from propest.intervals.nodes import scattered
from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import Grid
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import UnlimitedWork, Work
from propest.models.coverage.axes import stride_for
from propest.models.prior.costs import search_seconds
from propest.prior_curves.zones import FEWEST_ZONES, MOST_ZONES, PriorZones, zone_steps

# A map has a search for each of its cells.
_MOST_TRIALS = 2000
# A row is then about two pixels high.
_MOST_ROWS = 200
# The colours end at this quantile of α₀, so that a few large values do not wash out the rest.
_COLOUR_QUANTILE = 0.9
# About two to a pixel, which shows the jumps.
_COVERAGE_POINTS = 1500
# Enough to keep a zone's edges apart, without rounding noise in the link.
_EDGE_DECIMALS = 12


@dataclass(frozen=True, eq=False, kw_only=True)
class ZoneMap(Grid):
    """``coverages`` compares the zones' priors with the customary ones at the largest N, once that is done."""

    edges: Floats
    # The zone and N of the cell that is nearest the median.
    middling: tuple[float, float]
    coverages: dict[str, Pair]
    confidence: float


class ZonesView(View):
    key = "zones"
    title = "Zones of proportion"
    guide = Guide(
        text="""
            A prior adds α₀ imaginary observations to each outcome, and the best α₀ need not be the same for rare and
            for common events. Here the true proportions p are cut into zones, which narrow toward 0 and 1. Each cell's
            colour is the α₀ whose intervals hold the truth most nearly as often as they claim, in one zone and at one
            sample size N. The lower plot shows the coverage that these priors give at the largest N, beside that of the
            two customary priors.
        """,
        formula="""
            best α₀ = the one with the least mean of (ξ − C)² over the zone, for the confidence ξ and the coverage C
        """,
        source="The paper's Sections 2.3 and 2.4, and Figure 8. The zones' edges are propest's own.",
    )

    zone_trials = settings.trials(
        60, "Largest sample size", "The map has a row for each N up to this.", least=2, most=_MOST_TRIALS, top=500
    )
    zones = param.Integer(
        38,
        bounds=(FEWEST_ZONES, MOST_ZONES),
        softbounds=(4, 60),
        label="Number of zones",
        doc="Stretches of the true proportion.",
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[ZoneMap] = Output(model, zone_map, _cost)
        self.zone_map = self.output

    def open_zone(self, zone: float, trials: float) -> None:
        """Show the search behind one cell of the map. Zones are counted from 1."""
        found = self.output.result
        column, row_trials = round(zone) - 1, round(trials)
        if found is None or not 0 <= column < found.x.size or row_trials < 1:
            return
        low = round(float(found.edges[column]), _EDGE_DECIMALS)
        high = round(float(found.edges[column + 1]), _EDGE_DECIMALS)
        self.model.update({"view": "one", "trials": row_trials, "p_range": (low, high), "by_hand": False, "step": None})


def zone_map(
    zone_trials: int, confidence: float, bins: int, posterior: Posterior, zones: int
) -> Iterator[Progress[ZoneMap]]:
    """The best α₀ for each N and zone of p."""
    trials = _row_trials(zone_trials)
    stride = int(trials[0])
    call = f"pe.prior_zones(range({stride}, {zone_trials + 1}, {stride}), {confidence}, {bins}, {posterior!r}, {zones})"
    code = python_lines(f"print({call}.to_frame())")

    for step in zone_steps(trials, confidence, bins, posterior, zones):
        found = step.result
        known = found.alpha0[~np.isnan(found.alpha0)]
        top_colour = max(math.ceil(np.quantile(known, _COLOUR_QUANTILE)), 1)
        row, column = divmod(int(np.nanargmin(np.abs(found.alpha0 - np.median(known)))), zones)
        coverages = {}
        if step.done == 1:
            coverages = _coverages(found, int(trials[-1]), confidence, bins, posterior)
        report = ZoneMap(
            caption=f"The colour is the best prior strength α₀ in each of {zones} zones of the true proportion, which "
            f"narrow toward 0 and 1. The ring marks a middling cell, with α₀ = {found.alpha0[row, column]:.2f}. "
            "Click a cell to see its search.",
            table=found.to_frame,
            code=code,
            x=np.arange(1.0, zones + 1),
            y=trials.astype(np.float64),
            values=found.alpha0,
            colour_range=(0, float(top_colour)),
            edges=found.edges,
            middling=(column + 1.0, float(trials[row])),
            coverages=coverages,
            confidence=confidence,
        )
        yield Progress(step.done, report)


def _cost(zone_trials: int, bins: int, posterior: Posterior, zones: int) -> Iterator[Work]:
    """With two bins, half the zones mirror the others."""
    sizes = _row_trials(zone_trials)
    searched = zones / 2 if bins == 2 else zones
    yield UnlimitedWork(searched * search_seconds(sizes / zones, posterior, "exact"), "zone_trials", steps=sizes.size)


def _row_trials(zone_trials: int) -> Integers:
    """The N of each row."""
    stride = stride_for(zone_trials, _MOST_ROWS)
    return np.arange(stride, zone_trials + 1, stride)


def _coverages(zones: PriorZones, trials: int, confidence: float, bins: int, posterior: Posterior) -> dict[str, Pair]:
    p = scattered(0, 1, _COVERAGE_POINTS)
    customary = (f"jeffreys-{posterior}", f"uniform-{posterior}")
    curves = {name: (p, coverage(trials, p, name, confidence, bins)) for name in customary}
    curves[f"free-{posterior}"] = (p, zones.coverage(trials, p))
    return curves
