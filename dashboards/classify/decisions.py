"""The held-out cases, whether their probabilities hold, and the reasons for one of them."""

from collections.abc import Iterator

import numpy as np
import panel as pn

from dashboards.parts.chart import Chart
from dashboards.parts.later import Later
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from dashboards.parts.side_by_side import side_by_side
from dashboards.parts.text import text, write
from propest.models.classify.decisions import Decisions, DecisionsView
from propest.models.classify.reasons import Reasons
from propest.models.classify.reliability import Promise, Reliability
from propest.plots import colours
from propest.plots.layers import Layer, dots, frame, level, line, upright, whiskers

# In pixels.
_UPPER_HEIGHT = 295
_LOWER_HEIGHT = 215
_PROMISE_ROWS = {0: "Promised", 1: "Made", 2: "If all decided"}
_BAR = {"y": "y", "right": "x", "left": 0, "height": 0.6, "alpha": 0.8}
_RANGE = {"x0": "lower", "x1": "upper", "y0": "y", "y1": "y", "color": colours.ORANGE, "line_width": 2.5}
# Room above the first bar and below the last.
_ROW_MARGIN = 0.5
# So that the end of the longest bar is seen to be its end.
_HEADROOM = 1.08


def _case_layers(result: Decisions) -> Iterator[Layer]:
    found = result.held_out
    drawn = result.drawn
    rank = result.rank[drawn]
    p = found.probability[drawn]
    reach = result.z * found.sigma[drawn]
    decided = found.decided[drawn]
    right = found.right[drawn]
    for key, kept, colour, marker in (
        ("Withheld", ~decided, colours.GREY, "circle"),
        ("Right", decided & right, colours.HIT, "circle"),
        ("Wrong", decided & ~right, colours.MISS, "x"),
    ):
        lower, upper = np.clip([p - reach, p + reach], 0, 1)[:, kept]
        label = key if kept.any() else None
        yield from whiskers(
            key, rank[kept], p[kept], lower, upper, label, colour, ("Place", "Probability"), marker, thin=key != "Wrong"
        )
    chosen = [result.chosen]
    ring = {"color": colours.GREEN, "size": 16, "fill_alpha": 0, "line_width": 2.5}
    yield dots("chosen", result.rank[chosen], found.probability[chosen], "Explained below", None, **ring)
    yield level("critical", result.p_crit, "Threshold", color=colours.TRUTH)
    yield frame((1, result.rank.size), (0, 1))


def _reliability_layers(found: Reliability) -> Iterator[Layer]:
    yield line("diagonal", [0, 1], [0, 1], color=colours.GREY, line_dash="dashed", line_width=1.5)
    for key, kept, colour, marker in (
        ("Holds (95% interval)", found.holds, colours.HIT, "circle"),
        ("Does not hold", ~found.holds, colours.MISS, "diamond"),
    ):
        figures = (found.stated[kept], found.observed[kept], found.lower[kept], found.upper[kept])
        yield from whiskers(key, *figures, key if kept.any() else None, colour, ("Stated", "Came true"), marker)
    yield frame((-0.02, 1.02), (0, 1))


def _reason_layers(found: Reasons) -> Iterator[Layer]:
    rows = -np.arange(found.added.size)
    lower = found.added - found.sigma
    upper = found.added + found.sigma
    for key, kept, colour in (("for", found.added >= 0, colours.BLUE), ("against", found.added < 0, colours.PINK)):
        data = {"x": found.added[kept], "y": rows[kept], "sigma": found.sigma[kept]}
        yield Layer(key, "hbar", data, _BAR | {"color": colour}, tips={"Added": "x", "Standard error": "sigma"})
    yield Layer("doubt", "segment", {"y": rows, "lower": lower, "upper": upper}, _RANGE)
    yield upright("nothing", 0.0, color=colours.GREY)
    ends = np.r_[0.0, found.added, lower, upper]
    yield frame((_HEADROOM * np.nanmin(ends), _HEADROOM * np.nanmax(ends)), (rows[-1] - _ROW_MARGIN, _ROW_MARGIN))


def _promise_layers(found: Promise, wrong_of_all: int) -> Iterator[Layer]:
    for row, key, count, colour in (
        (0, "promised", found.promised, colours.GREY),
        (1, "made", found.wrong, colours.MISS),
        (2, "forced", wrong_of_all, colours.PINK),
    ):
        yield Layer(key, "hbar", {"x": [float(count)], "y": [row]}, _BAR | {"color": colour}, tips={"Wrong": "x"})
    chance = {"y": [0], "lower": [found.fewest], "upper": [found.most]}
    yield Layer("chance", "segment", chance, _RANGE, "What chance allows (95%)")
    yield frame((0, _HEADROOM * max(wrong_of_all, found.most, 1)), (-_ROW_MARGIN, 2 + _ROW_MARGIN))


def _with_side(main: Chart | Later, side: Later) -> pn.Row:
    return side_by_side((main, 3, 480), (side, 2, 340))


class DecisionsSection(Section[Decisions]):
    def __init__(self, view: DecisionsView) -> None:
        self._cases = Chart("", "", _UPPER_HEIGHT)
        self._reliability = Chart("", "", _UPPER_HEIGHT)
        self._sentence = text(kind="why")
        self._reasons = Chart("", "", _LOWER_HEIGHT, None)
        self._promise = Chart("Wrong decisions", "", _LOWER_HEIGHT)
        for chart in (self._cases, self._reliability, self._reasons, self._promise):
            chart.spare_hovers = 0  # Every layer is there from the first drawing.
        self._cases.on_click(view.choose_at)
        super().__init__(
            view.decisions,
            _with_side(self._cases, Later(self._reliability)),
            self._sentence,
            _with_side(Later(self._reasons), Later(self._promise)),
            below=(Preview(view.model),),
        )

    def draw(self, result: Decisions) -> None:
        has_two = len(result.classes) == 2
        subject = result.classes[1] if has_two else "the chosen class"
        self._cases.label_axes(f"Held-out {result.unit}s, by rising probability", f"Chance of {subject}, ± margin")
        self._cases.draw(_case_layers(result))

        self._reliability.label_axes("Stated probability", "Share that came true")
        self._reliability.draw(_reliability_layers(result.reliability))

        reasons = result.reasons
        write(self._sentence, reasons.sentence)
        self._reasons.label_axes(f"Evidence for {reasons.favoured} (log-odds ± standard error)", "")
        self._reasons.name_ticks("y", {-row: name for row, name in enumerate(reasons.names)})
        self._reasons.draw(_reason_layers(reasons))

        self._promise.name_ticks("y", _PROMISE_ROWS)
        self._promise.draw(_promise_layers(result.promise, int(np.sum(~result.held_out.right))))
