"""A diagnostic test: its predictive values along the prevalence, and a crowd that takes it."""

import math

import numpy as np
from scipy.special import expit, logit

from propest._core.wording import percent
from propest.analyses.answers.diagnostic_words import SMALLEST_CROWD, Crowd
from propest.designs.diagnostic import Diagnostic
from propest.plots import colours
from propest.plots.canvas import Canvas
from propest.plots.forest import percent_ticks
from propest.plots.layers import Layer, band, dots, frame, line, upright
from propest.plots.stated import Stated, stated_marks

CURVE_AXES = ("Prevalence: the share with the condition", "Chance that a result is right")
_CURVES = {"ppv": ("Positive result", colours.VERMILLION), "npv": ("Negative result", colours.BLUE)}
_RAREST = 0.001
_COMMONEST = 0.9999
_POINTS = 160
_CHANCES = (-0.02, 1.02)

_DOTS_IN_A_ROW = 40
# The positive results come first, so that they stand together.
_KINDS: dict[str, tuple[str, colours.Style]] = {
    "tp": ("true positive", {"color": colours.VERMILLION}),
    "fp": ("false positive", {"color": colours.ORANGE, "fill_alpha": 0, "line_width": 1.5}),
    "fn": ("false negative", {"color": colours.BLUE, "marker": "square"}),
    "tn": ("true negative", {"color": colours.GREY, "alpha": 0.35, "size": 5}),
}


def predictive_layers(result: Diagnostic) -> list[Layer]:
    """For a logarithmic axis of prevalence, since rare conditions are where a positive result misleads."""
    marked = [share for share in (result.prevalence, result.sample_prevalence) if share]
    rarest = min([_RAREST, *(10.0 ** math.floor(math.log10(share)) for share in marked)])
    curves = result.predictive_values(expit(np.linspace(logit(rarest), logit(_COMMONEST), _POINTS)))
    layers = []
    stated = []
    for name, (label, colour) in _CURVES.items():
        figure = getattr(result, name)
        if curves[name].isna().any():
            continue
        limits = curves[f"{name}_lower"], curves[f"{name}_upper"]
        layers.append(band(f"{name}-band", curves.prevalence, *limits, label, colour))
        layers.append(line(name, curves.prevalence, curves[name], label, ("Prevalence", "Chance"), color=colour))
        stated.append((figure.estimate, colour))
    if result.sample_prevalence:
        sample = result.sample_prevalence
        layers.append(upright("sample", sample, "Sample's prevalence", color=colours.GREY, line_dash="dashed"))
    if stated:
        layers += _marks(result.prevalence or result.sample_prevalence, stated, rarest)
    return [*layers, frame((rarest, 1), _CHANCES)]


def _marks(prevalence: float, chances: list[tuple[float, str]], rarest: float) -> list[Layer]:
    figures = [Stated(prevalence, chance, percent(chance), colour) for chance, colour in chances]
    # The words turn inward at the middle of a span, which on this axis is the geometric mean of its ends.
    marks = stated_marks(figures, (0, 2 * math.sqrt(rarest)), _CHANCES)
    return [upright("prevalence", prevalence, color=colours.GREY), *marks]


def predictive_canvas(result: Diagnostic) -> Canvas:
    canvas = Canvas(*CURVE_AXES, legend="above", x_axis_type="log")
    canvas.figure.axis.formatter = percent_ticks()
    canvas.draw(predictive_layers(result))
    return canvas


def crowd_layers(crowd: Crowd) -> list[Layer]:
    """A thousand dots. In a larger crowd each stands for several cases."""
    counts = [getattr(crowd, kind) for kind in _KINDS]
    ends = np.round(np.cumsum([0, *counts]) * (SMALLEST_CROWD / sum(crowd))).astype(int)
    layers = []
    for (kind, (name, style)), count, start, end in zip(_KINDS.items(), counts, ends[:-1], ends[1:], strict=True):
        row, column = np.divmod(np.arange(start, end), _DOTS_IN_A_ROW)
        layers.append(dots(kind, column, -row, f"{count:,} {name}", None, **{"size": 7, **style}))
    return [*layers, frame((-0.5, _DOTS_IN_A_ROW - 0.5), (0.5 - SMALLEST_CROWD / _DOTS_IN_A_ROW, 0.5))]
