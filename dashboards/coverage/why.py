"""Every outcome's interval, above its probability."""

import numpy as np

from dashboards.coverage.outcomes import hits_and_misses
from dashboards.parts.chart import stacked
from dashboards.parts.section import Section
from propest.models.coverage.outcomes import Intervals
from propest.models.coverage.why import WhyView
from propest.plots import colours
from propest.plots.layers import Layer
from propest.plots.stated import Stated, stated_marks

_BAR_WIDTH = 0.8


class WhySection(Section[Intervals]):
    def __init__(self, view: WhyView) -> None:
        self._top, self._bottom = stacked("Successes n", ("Interval for the proportion", 310), ("Probability", 190))
        super().__init__(view.output, self._top, self._bottom)

    def draw(self, result: Intervals) -> None:
        self._top.draw(hits_and_misses(result, "Successes"))
        n, chance = result.below
        colour = np.where(result.hit, colours.HIT, colours.MISS)
        data = {
            "n": n,
            "chance": chance,
            "colour": colour,
            "width": np.full(n.size, _BAR_WIDTH * np.diff(n).max(initial=1)),
        }
        style = {"x": "n", "top": "chance", "width": "width", "color": "colour"}
        bars = Layer("chance", "vbar", data, style, tips={"Successes": "n", "Probability": "chance"})
        tallest_hit = np.argmax(chance * result.hit)
        total = Stated(n[tallest_hit], chance[tallest_hit], f"hits add up to {result.exact:.4f}", colours.HIT)
        *_, words = stated_marks([total], (n[0], n[-1]), (0, chance.max()))
        self._bottom.draw([bars, words])
