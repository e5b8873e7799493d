"""The Prior page's model."""

from typing import Any

import param

from propest._core import limits
from propest.binomial.posterior import Posterior
from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.setting_text import to_text
from propest.models.prior import costs, overviews, position, search
from propest.prior.fit import ObjectiveName, Optimizer
from propest.prior.objective import LEAST_ALPHA0, GridName, Problem
from propest.prior_curves.curve import MOST_ROUNDS, Smoothing
from propest.prior_curves.zones import FEWEST_ZONES, MOST_ZONES

# One search must keep up with a slider, and a map has a search for each of its cells.
MOST_SEARCH_TRIALS = 20_000
MOST_ZONE_TRIALS = 2000
# The animation takes about this many frames, so the scan's hundreds of points come a few at a time.
_FRAMES = 50
# Enough to keep a zone's edges apart, without rounding noise in the link.
_EDGE_DECIMALS = 12


def _as_shown(alpha0: float) -> float:
    """α₀ to the four digits that captions give."""
    return float(f"{alpha0:.4g}")


class PriorModel(Model):
    """The α₀ whose coverage is closest to ξ: at one N, over all N, and in zones of p."""

    view = settings.choice({"One sample size": "one", "All sample sizes, α₀(N)": "all", "Zones of proportion": "zones"})
    trials = settings.trials(
        40, "Sample size N", "The sample size to find the best prior for.", most=MOST_SEARCH_TRIALS, top=2000
    )
    most_trials = settings.trials(
        500,
        "Largest N",
        "The best prior is found for each sample size up to this.",
        least=4,
        most=limits.PRIOR_CURVE_POINTS,
        top=2000,
    )
    zone_trials = settings.trials(
        60, "Largest N", "The map has a row for each N up to this.", least=2, most=MOST_ZONE_TRIALS, top=500
    )
    confidence = settings.confidence()
    posterior: param.Parameter[Posterior] = param.Selector(
        objects={"Normal": "normal", "Beta": "beta"},
        label="Posterior",
        doc="The curve that the interval's limits are read from.",
    )
    bins = settings.prior_bins()
    p_range = settings.p_range()
    optimizer: param.Parameter[Optimizer] = param.Selector(
        objects={"Global search": "global", "Newton-Raphson (the paper's)": "newton"},
        label="Optimiser",
        doc="Newton's method follows the slope, and can stall in a dip.",
    )
    start = param.Number(
        1.7,
        bounds=(LEAST_ALPHA0, 100),
        softbounds=(0.05, 5),
        step=0.05,
        label="Start α₀",
        doc="Where Newton's search begins.",
    )
    step = param.Integer(None, bounds=(1, 10_000), label="Steps shown", doc="Empty: all of them.")
    by_hand = param.Boolean(
        False, label="Choose α₀ by hand", doc="Dragging α₀, or a click on the curve, does this too."
    )
    alpha0 = settings.alpha0()
    objective: param.Parameter[ObjectiveName] = param.Selector(
        objects={"Match coverage to confidence": "mismatch", "Shortest above a floor": "length"},
        label="Objective",
        doc="Cover as often as claimed, or be as short as possible while coverage stays above a floor.",
    )
    floor = param.Number(
        None, bounds=(0, 1), label="Coverage floor", doc="Empty: twice the claimed misses, so 0.9 at 95%."
    )
    grid: param.Parameter[GridName] = param.Selector(
        objects={"Exact integral": "exact", "The paper's 1,000 points": "paper"},
        label="Average over p",
        doc="Over all true proportions, or over a grid of them, which makes the mismatch more jagged.",
    )
    rounds = param.Integer(
        3, bounds=(1, MOST_ROUNDS), softbounds=(1, 5), label="Rounds", doc="Each searches again, from the smooth curve."
    )
    smoothing: param.Parameter[Smoothing] = param.Selector(
        objects={"Paper's formula, exp(kN/(N + B₀))": "fit", "Paper's smoother, GOOFY-loess": "goofy"},
        label="Smooth curve",
        doc="How the best priors are smoothed between rounds.",
    )
    zones = param.Integer(
        38,
        bounds=(FEWEST_ZONES, MOST_ZONES),
        softbounds=(4, 60),
        label="Zones",
        doc="Stretches of the true proportion.",
    )

    def __init__(self, **given: Any) -> None:
        super().__init__(**(self.implied(given) | given))
        self.problem = Output(self, Problem)
        self.landscape = Output(self, search.landscape, costs.landscape)
        self.search = Output(self, search.search)
        self.hand = Output(self, position.hand)
        self.position = Output(self, position.position)
        self.curve = Output(self, overviews.curve, costs.curve)
        self.zone_map = Output(self, overviews.zone_map, costs.zone_map)
        self.position.param.watch(self._follow_search, "result")

    @staticmethod
    def implied(values: dict[str, Any]) -> dict[str, Any]:
        return {"by_hand": True} if "alpha0" in values else {}

    def change(self, name: str, value: Any) -> None:
        """Choosing α₀ leaves the search, and touching the search returns to it."""
        changes = {name: value}
        if name == "alpha0":
            changes["by_hand"] = True
        elif name == "step":
            changes["by_hand"] = False
        elif name in ("start", "optimizer"):
            changes |= {"by_hand": False, "step": None}
        elif name == "posterior":
            # The paper's exponential describes the normal posterior's α₀ only.
            changes["smoothing"] = "fit" if value == "normal" else "goofy"
        self.param.update(**changes)

    def _follow_search(self, event: param.parameterized.Event) -> None:
        if not self.by_hand:
            self.alpha0 = _as_shown(event.new.alpha0)

    def advance(self) -> bool:
        """Show one more step, or the first again after the last. Return whether any are left."""
        shown = self.position.result
        last = 1 if shown is None else len(shown.fit.steps)
        if self.step is None or self.step >= last:
            following = 1
        else:
            stride = max(last // _FRAMES, 1)
            following = min(self.step + stride, last)
        self.change("step", following)
        return following < last

    def choose_at(self, alpha0: float) -> None:
        """Take α₀ from a click, if it is on the curve."""
        if alpha0 >= LEAST_ALPHA0:
            self.change("alpha0", _as_shown(alpha0))

    def open_zone(self, zone: float, trials: float) -> None:
        """Show the search behind one cell of the map. Zones are counted from 1."""
        found = self.zone_map.result
        column, row_trials = round(zone) - 1, round(trials)
        if found is None or not 0 <= column < found.x.size or row_trials < 1:
            return
        low = round(float(found.edges[column]), _EDGE_DECIMALS)
        high = round(float(found.edges[column + 1]), _EDGE_DECIMALS)
        self.param.update(view="one", trials=row_trials, p_range=(low, high), by_hand=False, step=None)

    def coverage_link(self) -> dict[str, str]:
        """The Coverage page's settings for the α₀ that is shown; of a curve, that at its largest N."""
        alpha0, trials = self.alpha0, self.trials
        if self.view == "all" and self.curve.result is not None:
            curve = self.curve.result.curve
            alpha0 = _as_shown(curve.alpha0[-1])
            trials = int(curve.trials[-1])
        link = {
            "page": "coverage",
            "view": "p",
            "methods": [f"{prior}-{self.posterior}" for prior in ("free", "jeffreys", "uniform")],
            "alpha0": alpha0,
            "alpha_others": "",
            "trials": trials,
            "confidence": self.confidence,
            "bins": self.bins,
            "p_range": self.p_range,
        }
        return {name: to_text(value) for name, value in link.items()}
