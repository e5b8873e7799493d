"""The objective over α₀ with the optimiser's steps, and what the current α₀ does."""

from collections.abc import Iterator

import numpy as np

from dashboards.parts.chart import Chart
from dashboards.parts.controls import button
from dashboards.parts.form import Field
from dashboards.parts.later import Later
from dashboards.parts.player import Player
from dashboards.parts.section import Section
from dashboards.parts.side_by_side import side_by_side
from propest._core.checks import Floats
from propest.models.prior.curve import CurveView
from propest.models.prior.position import Position
from propest.models.prior.search import SearchView
from propest.plots import colours
from propest.plots.layers import Layer, coverage_frame, dots, frame, line, upright

_MILLISECONDS_PER_STEP = 250
# A prior is unbounded at the ends, and the objective is steep far from its optimum. Their frames leave that out.
_PRIOR_SHARE_FRAMED = 0.96
_OBJECTIVE_SHARE_FRAMED = 0.8
_HEADROOM = 1.15
_ROW_HEIGHT = 245


def to_coverage_button(view: SearchView | CurveView) -> Field:
    return button("Open in Coverage", lambda: view.model.follow_link(view.coverage_link()), "Explore this α₀ there.")


class SearchSection(Section[Position]):
    def __init__(self, view: SearchView) -> None:
        self._objective = Chart("Prior α₀", "", 265)
        self._objective.on_click(lambda x, _: view.choose_at(x))
        self._coverage = Chart("True proportion p", "Coverage C", _ROW_HEIGHT)
        self._prior = Chart("p", "Prior density", _ROW_HEIGHT)
        for chart in (self._objective, self._coverage, self._prior):
            chart.spare_hovers = 0  # Every later drawing has the hover texts of the first.
        actions = (
            Player(view.model, view.output, view.advance, _MILLISECONDS_PER_STEP),
            button("Step", view.advance),
            to_coverage_button(view),
        )
        row = side_by_side((self._coverage, 3, 520), (self._prior, 1, 260))
        row.min_height = _ROW_HEIGHT
        super().__init__(view.output, self._objective, Later(row), actions=actions)

    def draw(self, result: Position) -> None:
        by_length = result.landscape.by_length
        self._objective.label_axes("Prior α₀", "Mean length" if by_length else "Coverage mismatch")
        self._objective.draw(self._search_layers(result, by_length))
        curves = []
        shapes = []
        for choice, (p, values) in result.coverages.items():
            style = colours.method_style(choice.key)
            is_free = choice.key.startswith("free")
            if not is_free:
                # Stated here, so that a prior's density has the dash of its coverage.
                style |= {"line_width": 1.4, "line_dash": "dashed" if choice.key.startswith("uniform") else "dotted"}
            label = "This α₀" if is_free else choice.label.split()[0]
            curves.append(line(choice.key, p, values, label, ("p", "Coverage"), **style))
            shapes.append(line(choice.key, *result.priors[choice], None, ("p", "Density"), **style))
        self._coverage.draw([*curves, *coverage_frame((p[0], p[-1]), result.coverages.values(), result.fit.confidence)])
        tallest = max(np.quantile(density, _PRIOR_SHARE_FRAMED) for _, density in result.priors.values())
        self._prior.draw([*shapes, frame((0, result.priors[choice][0][-1]), (0, _HEADROOM * tallest))])

    def _search_layers(self, result: Position, by_length: bool) -> Iterator[Layer]:
        def heights(values: Floats) -> Floats:
            return np.where(values <= 1, values, np.nan) if by_length else np.sqrt(values)

        alphas = result.landscape.alphas
        curve = heights(result.landscape.values)
        x, y = np.array([step[:2] for step in result.steps]).T
        yield line("objective", alphas, curve, "Objective", ("α₀", "Value"), color=colours.GREY)
        if result.steps[0].kind == "start":
            yield line("path", x, heights(y), "Steps", color=colours.ORANGE, line_width=1)
        yield dots("steps", x, heights(y), "Steps", ("α₀", "Value"), color=colours.ORANGE, size=5, alpha=0.7)
        yield upright(
            "optimum", result.landscape.optimum.alpha0, "Global optimum", color=colours.GREEN, line_dash="dashed"
        )
        here = heights(np.array([result.value]))
        yield dots("current", [result.alpha0], here, "This α₀", ("α₀", "Value"), color=colours.PURPLE, size=13)
        drawn = np.r_[curve, here]
        known = drawn[~np.isnan(drawn)]
        low, high = 0, 1
        if known.size:
            low = known.min()
            high = max(np.quantile(known, _OBJECTIVE_SHARE_FRAMED), known[-1])
        yield frame((0, max(alphas[-1], result.alpha0)), (low, high))
