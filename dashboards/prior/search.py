"""The objective over α₀ with the optimiser's steps, and what the current α₀ does."""

from collections.abc import Iterator

import numpy as np

from dashboards.parts.chart import Chart
from dashboards.parts.controls import button
from dashboards.parts.form import Field, Group
from dashboards.parts.later import Later
from dashboards.parts.player import Player
from dashboards.parts.section import Section
from dashboards.parts.side_by_side import side_by_side
from dashboards.parts.text import text, write
from propest.models.prior.curve import CurveView
from propest.models.prior.position import Position
from propest.models.prior.search import SearchView
from propest.plots import colours
from propest.plots.layers import BAND_OPACITY, Layer, coverage_frame, dots, frame, level, line, upright

# How often the story's clock is read.
_MILLISECONDS_A_TICK = 100
_SCORE_HEIGHT = 230
_ROW_HEIGHT = 235
_STRENGTH = "Prior strength α₀"
_PROPORTION = "True proportion p"
_SCORE_TIPS = (_STRENGTH, "Score (lower is better)")
_THIS_PRIOR = "This prior"
# Stated here, so that a prior's density has the dash of its coverage.
_CUSTOMARY = (("Jeffreys", "dotted", "triangle"), ("Uniform", "dashed", "diamond"))


def to_coverage_button(view: SearchView | CurveView) -> Field:
    return button("Open in Coverage", lambda: view.model.follow_link(view.coverage_link()), "Explore this α₀ there.")


class SearchSection(Section[Position]):
    def __init__(self, view: SearchView) -> None:
        self._objective = Chart(_STRENGTH, "", _SCORE_HEIGHT)
        self._objective.on_click(lambda x, _: view.choose_at(x))
        self._coverage = Chart(_PROPORTION, "Coverage", _ROW_HEIGHT)
        self._prior = Chart(_PROPORTION, "Prior density", _ROW_HEIGHT)
        for chart in (self._objective, self._coverage, self._prior):
            chart.spare_hovers = 0  # Every later drawing has the hover texts of the first.
        self._stage = text(kind="stage")
        player = Player(view.model, view.output, view.play_on, _MILLISECONDS_A_TICK, view.start_playing)
        transport = Group(player, button("Step", view.advance), self._stage, style="row")
        row = side_by_side((self._coverage, 4, 560), (self._prior, 1, 220))
        row.min_height = _ROW_HEIGHT
        super().__init__(view.output, transport, self._objective, Later(row), actions=(to_coverage_button(view),))

    def draw(self, result: Position) -> None:
        write(self._stage, result.stage)
        score = "Mean interval length" if result.landscape.by_length else "Typical coverage gap"
        self._objective.label_axes(_STRENGTH, score)
        self._objective.draw([*_landscape_layers(result), *_step_layers(result), _score_frame(result)])

        priors = [*result.backdrop.customary, result.prior]
        looks = [(label, {"line_width": 1.4, "line_dash": dash}) for label, dash, _ in _CUSTOMARY]
        curves = []
        shapes = []
        for prior, (label, look) in zip(priors, [*looks, (_THIS_PRIOR, {})], strict=True):
            style = colours.method_style(prior.key) | look
            p, coverage = prior.coverage
            shares, density = prior.density
            curves.append(line(prior.key, p, coverage, label, (_PROPORTION, "Coverage"), **style))
            shapes.append(line(prior.key, shares, density, None, (_PROPORTION, "Prior density"), **style))
        self._coverage.draw([*curves, *_coverage_levels(result)])
        self._prior.draw([*shapes, frame((0, result.prior.density[0][-1]), (0, result.backdrop.top_density))])


def _landscape_layers(result: Position) -> Iterator[Layer]:
    """The scan traces the curve, and the answer waits for the end. NaN hides a mark and keeps its legend."""
    story = result.story
    scores = result.landscape.scores
    is_scanning = result.is_under_way and result.steps[-1].kind == "scan"
    traced = story.alphas <= (result.alpha0 if is_scanning else np.inf)
    yield line(
        "objective", story.alphas[traced], scores(story.values[traced]), "Each prior", _SCORE_TIPS, color=colours.GREY
    )
    best = np.nan if result.is_under_way else result.landscape.optimum.alpha0
    yield upright("optimum", best, "Best of all", color=colours.GREEN, line_dash="dashed")


def _step_layers(result: Position) -> Iterator[Layer]:
    scores = result.landscape.scores
    x, values = np.array([step[:2] for step in result.steps]).T
    if result.steps[0].kind == "start":
        yield line("path", x, scores(values), "Tried", color=colours.ORANGE, line_width=1)
    yield dots("steps", x, scores(values), "Tried", _SCORE_TIPS, color=colours.ORANGE, size=5, alpha=0.7)
    if result.fit.steps[-1].kind in ("refine", "direct"):
        yield _searched_band(result)

    for prior, (label, _, marker) in zip(result.backdrop.customary, _CUSTOMARY, strict=True):
        look = {"color": colours.method_style(prior.key)["color"], "marker": marker, "size": 13}
        yield dots(f"{prior.key}-score", [prior.alpha0], scores([prior.value]), label, _SCORE_TIPS, **look)
    # A prior that is ruled out has no score, and the line still shows where it is.
    yield upright("place", result.alpha0, color=colours.PURPLE, line_width=1)
    here = scores([result.prior.value])
    yield dots("current", [result.alpha0], here, _THIS_PRIOR, _SCORE_TIPS, color=colours.PURPLE, size=13)


def _searched_band(result: Position) -> Layer:
    left, right = result.searched or (np.nan, np.nan)
    bottom, top = result.backdrop.scores
    data = {"left": [left], "right": [right], "bottom": [bottom], "top": [top]}
    style = {name: name for name in data} | {"color": colours.ORANGE, "alpha": BAND_OPACITY}
    return Layer("searched", "quad", data, style, "Still searched")


def _score_frame(result: Position) -> Layer:
    """Only a prior that is chosen by hand can stretch the axes."""
    right = result.story.alphas[-1]
    low, high = result.backdrop.scores
    if result.is_by_hand:
        right = max(right, result.alpha0)
        high = np.fmax(high, result.landscape.scores([result.prior.value])[0])
    return frame((0, right), (low, high))


def _coverage_levels(result: Position) -> list[Layer]:
    backdrop = result.backdrop
    ends = backdrop.found.coverage[0][[0, -1]]
    framed = [*backdrop.customary, result.prior if result.is_by_hand else backdrop.found]
    curves = [*(prior.coverage for prior in framed), (ends, np.full(2, backdrop.low_coverage))]
    layers = coverage_frame((ends[0], ends[1]), curves, result.fit.confidence)
    if result.landscape.floor is None:
        return layers
    allowed = level("allowed", result.landscape.floor, "Lowest allowed", color=colours.VERMILLION)
    return [allowed, *(layer for layer in layers if layer.key != "floor")]
