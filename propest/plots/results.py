"""The figure behind each result's ``.plot()``."""

from collections.abc import Iterable
from functools import partial, singledispatch

import numpy as np
from bokeh.plotting import figure

from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.estimate import Estimate
from propest.classification.decision import Prediction
from propest.contrasts.planning.result import SampleSize
from propest.contrasts.result import Contrast
from propest.designs.diagnostic import Diagnostic
from propest.designs.group_comparison import GroupComparison
from propest.designs.stratified import StratifiedContrast
from propest.designs.survey_results import SurveyEstimate
from propest.histograms.histogram import Histogram
from propest.intervals.simulated import SimulatedCoverage
from propest.plots import colours, group_layers, histogram_layers, peak_layers, study_layers
from propest.plots.adjusted_forest import adjusted_canvas
from propest.plots.canvas import Canvas
from propest.plots.contrast_layers import contrast_canvas
from propest.plots.diagnostic_layers import predictive_canvas
from propest.plots.layers import Layer, dots, line, upright, whiskers
from propest.plots.plan_layers import plan_axes, plan_layers
from propest.plots.saved import notebook_frame
from propest.plots.several_layers import pairs_canvas
from propest.prior.fit import PriorFit
from propest.prior_curves.curve import PriorCurve
from propest.prior_curves.zones import PriorZones
from propest.simulation.comparison import Comparison
from propest.smoothing.bands.calibration import Calibration
from propest.smoothing.denoised import Denoised
from propest.smoothing.groups import DenoisedGroups
from propest.smoothing.peaks.result import Peaks
from propest.smoothing.tuning import Tuning

# More bars than this merge into a block, unless they are thin.
_MOST_THICK_WHISKERS = 60
_MOST_NAMED_TICKS = 25
_MOST_LEGEND_ENTRIES = 14
_POINTS_ON_A_CURVE = 200


def notebook_figure(result: object) -> figure:
    drawn = canvas_of(result).figure
    drawn._repr_html_ = partial(notebook_frame, drawn)
    return drawn


@singledispatch
def canvas_of(result: object) -> Canvas:
    raise TypeError(f"There is no figure for a {type(result).__name__}.")


def _drawn(x_label: str, y_label: str, layers: Iterable[Layer], x_axis_type: str = "linear") -> Canvas:
    canvas = Canvas(x_label, y_label, x_axis_type=x_axis_type)
    canvas.draw(layers)
    return canvas


def _refuse_batch(estimate: Estimate) -> None:
    if np.ndim(estimate.estimate) > 1:
        raise InputError(f"A plot shows one row of estimates; this is a batch of shape {np.shape(estimate.estimate)}.")


def _numbered_whiskers(labels: tuple[str, str], figures: tuple[Floats, ...], colour: str) -> Canvas:
    """Estimates with their limits, side by side in the order of the input."""
    middle, lower, upper = figures
    places = np.arange(middle.size)
    is_crowded = middle.size > _MOST_THICK_WHISKERS
    layers = whiskers("estimate", places, middle, lower, upper, None, colour, ("Place", "Value"), thin=is_crowded)
    canvas = _drawn(*labels, layers)
    if middle.size <= _MOST_NAMED_TICKS:
        canvas.name_ticks("x", {place: str(place) for place in range(middle.size)})
        canvas.figure.x_range.update(start=-0.5, end=middle.size - 0.5)
    return canvas


@canvas_of.register
def _estimate(result: Estimate) -> Canvas:
    _refuse_batch(result)
    figures = np.atleast_1d(result.estimate, result.lower, result.upper)
    y_label = f"Proportion, with its {100 * result.confidence:g}% limits ({result.method})"
    colour = colours.method_style(result.method)["color"]
    return _numbered_whiskers(("Place in the input, from 0", y_label), figures, colour)


@canvas_of.register
def _survey_estimate(result: SurveyEstimate) -> Canvas:
    canvas = _estimate(result)
    if len(result.groups) <= _MOST_NAMED_TICKS:
        canvas.figure.xaxis.axis_label = ""
        canvas.name_ticks("x", dict(enumerate(map(str, result.groups or [""]))))
    return canvas


@canvas_of.register
def _contrast(result: Contrast) -> Canvas:
    return contrast_canvas(result)


@canvas_of.register
def _stratified_contrast(result: StratifiedContrast) -> Canvas:
    return adjusted_canvas(result, result.crude)


@canvas_of.register
def _group_comparison(result: GroupComparison) -> Canvas:
    return pairs_canvas(result)


@canvas_of.register
def _diagnostic(result: Diagnostic) -> Canvas:
    return predictive_canvas(result)


@canvas_of.register
def _simulated_coverage(result: SimulatedCoverage) -> Canvas:
    error = result.standard_error
    figures = result.coverage, result.coverage - error, result.coverage + error
    colour = colours.method_style(result.method)["color"]
    return _numbered_whiskers(("Bin, from 0", "Coverage ± its standard error"), figures, colour)


@canvas_of.register
def _sample_size(result: SampleSize) -> Canvas:
    return _drawn(*plan_axes(result), plan_layers(result))


@canvas_of.register
def _histogram(result: Histogram) -> Canvas:
    canvas = histogram_layers.histogram_canvas(result, "Value")
    canvas.draw([histogram_layers.histogram_bars(result), *histogram_layers.overflow_bars(result)])
    return canvas


@canvas_of.register
def _denoised(result: Denoised) -> Canvas:
    _refuse_batch(result)
    histogram = result.histogram or Histogram(np.asarray(result.counts), result.edges)
    canvas = histogram_layers.histogram_canvas(histogram, "Value")
    canvas.draw(histogram_layers.denoised_layers(histogram, result, result.confidence))
    return canvas


@canvas_of.register
def _denoised_groups(result: DenoisedGroups) -> Canvas:
    canvas = histogram_layers.histogram_canvas(result.histogram, "Value")
    canvas.draw(group_layers.group_layers(result))
    return canvas


@canvas_of.register
def _peaks(result: Peaks) -> Canvas:
    canvas = histogram_layers.histogram_canvas(result.histogram, "Value")
    canvas.draw(peak_layers.peaks_layers(result))
    return canvas


@canvas_of.register
def _tuning(result: Tuning) -> Canvas:
    tips = ("Longest window", "Signal-to-noise")
    layers = []
    for place, (w_t, scores) in enumerate(zip(result.w_t, result.scores, strict=True)):
        layers.append(
            line(f"w_t{place}", result.l_max, scores, f"End weight {w_t:g}", tips, **colours.nth_style(place))
        )
    layers.append(dots("best", [result.settings.l_max], [result.score], "Chosen", tips, color=colours.GREY, size=12))
    return _drawn("Longest window", "Expected signal to noise", layers)


@canvas_of.register
def _prior_fit(result: PriorFit) -> Canvas:
    tried = [step.alpha0 for step in result.steps]
    values = [step.value for step in result.steps]
    layers = [
        dots("steps", tried, values, "Tried", ("Prior strength", "Score"), color=colours.ORANGE),
        upright("best", result.alpha0, "Best", color=colours.GREEN, line_dash="dashed"),
    ]
    return _drawn("Prior strength α₀", "Score (lower is better)", layers, "log")


@canvas_of.register
def _prior_curve(result: PriorCurve) -> Canvas:
    return _drawn(*study_layers.PRIOR_AXES, study_layers.prior_curve_layers(result), "log")


@canvas_of.register
def _prior_zones(result: PriorZones) -> Canvas:
    stair_corners = np.repeat(result.edges, 2)[1:-1]
    every_nth = result.trials.size // _MOST_LEGEND_ENTRIES + 1
    layers = []
    for place, (trials, alpha0) in enumerate(zip(result.trials, result.alpha0, strict=True)):
        label = f"N = {trials:,}" if place % every_nth == 0 else None
        style = colours.nth_style(place)
        layers.append(
            line(
                f"N{trials}", stair_corners, np.repeat(alpha0, 2), label, ("True proportion", "Prior strength"), **style
            )
        )
    return _drawn("True proportion p", "Best prior strength α₀ in the zone", layers)


@canvas_of.register
def _comparison(result: Comparison) -> Canvas:
    table = result.to_frame()
    methods = list(table["method"].unique())
    has_one_pdf = table["pdf"].nunique() == 1
    layers = []
    for place, ((pdf, method), rows) in enumerate(table.groupby(["pdf", "method"], sort=False)):
        if has_one_pdf:
            label = str(method)
            style = colours.method_style(label, methods.index(method))
        else:
            label = f"{method} on {pdf}"
            style = colours.nth_style(place)
        layers += study_layers.signal_to_noise_layers(f"cell{place}", rows, label, style)
    return _drawn(*study_layers.SN_AXES, layers)


@canvas_of.register
def _calibration(result: Calibration) -> Canvas:
    tips = ("Sample size", "Divisor")
    sizes = np.geomspace(min(result.trials), max(result.trials), _POINTS_ON_A_CURVE)
    layers = [line("fit", sizes, result.rho(sizes), "Fitted curve", tips, color=colours.GREEN)]
    if result.measured_rho:
        layers.append(dots("measured", result.trials, result.measured_rho, "Simulated", tips, color=colours.BLUE))
    return _drawn("Sample size N", "Divisor ρ of the band's standard error", layers, "log")


@canvas_of.register
def _prediction(result: Prediction) -> Canvas:
    order = np.argsort(result.probability, kind="stable")
    probability = result.probability[order]
    lower = np.maximum(probability - result.sigma[order], 0)
    upper = np.minimum(probability + result.sigma[order], 1)
    rank = np.arange(1, order.size + 1)
    decided = result.decided[order]
    is_crowded = order.size > _MOST_THICK_WHISKERS
    layers = []
    for label, members, colour in (("Decided", decided, colours.BLUE), ("Withheld", ~decided, colours.ORANGE)):
        figures = rank[members], probability[members], lower[members], upper[members]
        layers += whiskers(label.lower(), *figures, label, colour, ("Rank", "Probability"), thin=is_crowded)
    subject = "chosen" if len(result.classes) > 2 else "second"
    return _drawn("Cases, by rising probability", f"Probability of the {subject} class ± its standard error", layers)
