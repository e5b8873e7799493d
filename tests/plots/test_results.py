"""Each result's `.plot()` draws that result's numbers, at the right places and under the right names."""

import html

import numpy as np
import pytest
from bokeh.models import LinearScale, LogScale

import propest as pe
from propest.plots import colours
from tests.plots.drawn import (
    assert_draws,
    assert_rows,
    assert_whiskers,
    axis_labels,
    coordinate,
    hover,
    legend,
    names,
    tick_names,
)


@pytest.mark.parametrize("counts", [[12], [12, 5, 0, 3]], ids=["one", "several"])
def test_an_estimate(counts):
    result = pe.interval(np.squeeze(counts), 20, confidence=0.9)
    picture, places = result.plot(), range(len(counts))
    assert_whiskers(picture, "estimate", places, np.divide(counts, 20), result.lower, result.upper)
    assert hover(picture, "estimate")["Upper"] == list(np.ravel(result.upper))
    assert axis_labels(picture)[1] == "Proportion, with its 90% limits (wilson)"
    assert tick_names(picture.xaxis[0]) == {place: str(place) for place in places}
    assert (picture.x_range.start, picture.x_range.end) == (-0.5, len(counts) - 0.5)


def test_a_crowd_of_estimates_is_drawn_thin_and_without_a_tick_each():
    few, many = (pe.interval(range(size), 100).plot() for size in (10, 100))
    assert coordinate(many, "estimate-bars", "line_width") < coordinate(few, "estimate-bars", "line_width")
    assert tick_names(many.xaxis[0]) == {}


@pytest.mark.parametrize("function", [pe.proportions, pe.denoise])
def test_a_batch_is_refused_by_name(function):
    with pytest.raises(pe.InputError, match=r"batch of shape \(2, 4\)"):
        function([[1, 2, 5, 3], [3, 4, 4, 1]]).plot()


def test_differences():
    result = pe.contrast([15, 9, 12], 20, 4, 25, confidence=0.9)
    picture = result.plot()
    assert_rows(picture, "contrast", [0, -1, -2], result.estimate, result.lower, result.upper)
    assert_draws(picture, "no-effect", x=0)
    reach = result.upper.max()
    assert_draws(picture, "frame", x=[-0.05 * reach, 1.05 * reach], y=[-2.5, 0.5])
    assert names(picture) == ["no-effect", "contrast-bars", "contrast", "frame"]
    assert tick_names(picture.yaxis[0]) == {0: "0", -1: "1", -2: "2"}
    assert isinstance(picture.x_scale, LinearScale)
    assert axis_labels(picture)[0].endswith("with its 90% limits (scas)")
    assert axis_labels(picture)[1] == "Place in the input, from 0"


def test_one_paired_difference_has_no_number_for_its_row():
    result = pe.paired_contrast(10, 2, 9, 5)
    picture = result.plot()
    assert_rows(picture, "contrast", 0, result.estimate, result.lower, result.upper)
    assert tick_names(picture.yaxis[0]) == {0: ""}
    assert not picture.yaxis[0].axis_label


def test_an_unbounded_ratio_ends_in_an_arrow_and_hovers_its_true_limit():
    result = pe.contrast([0, 6, 5], 20, [4, 3, 0], 20, "ratio", "mn")
    picture = result.plot()
    left, right = result.lower[1] / 3, result.upper[1] * 3
    lower, upper = [left, *result.lower[1:]], [*result.upper[:2], right]
    assert_rows(picture, "contrast", [0, -1, -2], [left, 2, right], lower, upper)
    assert_draws(picture, "no-effect", x=1)
    assert_draws(picture, "contrast-0", x=left, y=0, angle=np.pi / 2)
    assert_draws(picture, "contrast-infinity", x=right, y=-2, angle=-np.pi / 2)
    assert hover(picture, "contrast")["Estimate"] == ["0", "2", "inf"]
    assert isinstance(picture.x_scale, LogScale)


def test_a_plan():
    plan = pe.sample_size(p=0.6, p2=0.3, power=0.8)
    picture = plan.plot()
    assert plan.first < plan.trials
    assert_draws(picture, "figure", x=plan.sizes, y=plan.values)
    assert_draws(picture, "target", y=0.8)
    assert_draws(picture, "steady", x=plan.trials)
    assert_draws(picture, "first", x=plan.first)
    start, end = max(plan.first - 25, plan.checked_from), min(plan.trials + 25, plan.checked_to)
    near = np.isin(plan.sizes, range(start, end + 1))
    assert_draws(picture, "each", x=plan.sizes[near], y=plan.values[near])
    assert_draws(picture, "frame", x=[start, end], y=[plan.values[near].min(), plan.values[near].max()])
    assert legend(picture)[f"Always enough from: {plan.trials}"] == ["steady"]
    assert axis_labels(picture) == ("Size of group 1", "Power")


def test_a_search_for_a_prior():
    fit = pe.optimize_prior(5)
    picture = fit.plot()
    assert_draws(picture, "steps", x=[step.alpha0 for step in fit.steps], y=[step.value for step in fit.steps])
    assert_draws(picture, "best", x=fit.alpha0)


def test_a_prior_curve():
    curve = pe.prior_curve(6, optimizer="newton")
    picture = curve.plot()
    for place, found in enumerate(curve.rounds):
        assert_draws(picture, f"round{place}", x=range(1, 7), y=found)
    assert_draws(picture, "smooth", x=range(1, 7), y=curve.smoothed)
    assert list(legend(picture)) == ["Round 1", "Round 2", "Round 3", "Smooth curve"]
    sizes = [coordinate(picture, f"round{place}", "size") for place in range(3)]
    assert sizes[0] > sizes[1] > sizes[2]


def test_zones_are_stairs():
    zones = pe.prior_zones([4, 7], zones=4)
    picture = zones.plot()
    for name, alpha0 in zip(("N4", "N7"), zones.alpha0, strict=True):
        assert_draws(picture, name, x=zones.edges[[0, 1, 1, 2, 2, 3, 3, 4]], y=alpha0[[0, 0, 1, 1, 2, 2, 3, 3]])
    assert legend(picture) == {"N = 4": ["N4"], "N = 7": ["N7"]}


@pytest.mark.parametrize(("pdfs", "label"), [(["normal"], "wald"), (["sawtooth", "normal"], "wald on normal")])
def test_a_comparison(pdfs, label):
    study = pe.compare(pdfs, [36, 144], ["uniform-normal", "wald"], runs=5, bins=20)
    rows = study.to_frame().query("method == 'wald' and pdf == 'normal'")
    picture = study.plot()
    _, dots, line = legend(picture)[label]
    assert_draws(picture, line, x=[6, 12], y=rows.sn)
    assert_whiskers(picture, dots, [6, 12], rows.sn, rows.sn - rows.sn_se, rows.sn + rows.sn_se)


def test_a_simulated_coverage():
    hits = pe.simulate_coverage(30, [0.5, 0.3, 0.2], "wald", runs=50)
    error = hits.standard_error
    assert error.min() > 0
    assert_whiskers(hits.plot(), "estimate", range(3), hits.coverage, hits.coverage - error, hits.coverage + error)


def test_a_tuning():
    tuning = pe.tune(pe.trial_pdf("normal").sample(300, bins=20))
    picture = tuning.plot()
    for w_t, scores in zip(tuning.w_t, tuning.scores, strict=True):
        (name,) = legend(picture)[f"End weight {w_t:g}"]
        assert_draws(picture, name, x=tuning.l_max, y=scores)
    assert_draws(picture, "best", x=tuning.settings.l_max, y=tuning.score)


def test_a_calibration():
    calibration = pe.Calibration(2.0, 100.0, (0.4, 0.3, 1e-4, 0.01), (40, 400), measured_rho=(1.3, 1.1))
    picture = calibration.plot()
    sizes = coordinate(picture, "fit", "x")
    assert (sizes[0], sizes[-1]) == (40, 400)
    assert_draws(picture, "fit", y=calibration.rho(sizes))
    assert_draws(picture, "measured", x=[40, 400], y=[1.3, 1.1])


@pytest.mark.parametrize(("column", "subject"), [("sex", "second"), ("species", "chosen")])
def test_a_prediction_parts_the_decided_from_the_withheld(column, subject):
    penguins = pe.load_example("penguins").dropna()
    features = penguins[["body_mass_g"]]
    prediction = pe.fit_classifier(features, penguins[column]).predict(features)
    picture = prediction.plot()
    order = np.argsort(prediction.probability, kind="stable")
    for name, is_decided in (("decided", True), ("withheld", False)):
        (places,) = np.nonzero(prediction.decided[order] == is_decided)
        middle, sigma = prediction.probability[order[places]], prediction.sigma[order[places]]
        assert_whiskers(picture, name, places + 1, middle, (middle - sigma).clip(0), (middle + sigma).clip(max=1))
    assert f"the {subject} class" in axis_labels(picture)[1]


def test_a_figure_shows_itself_in_a_notebook_without_the_network():
    from IPython.core.formatters import DisplayFormatter

    shown, _ = DisplayFormatter().format(pe.Histogram([1, 2], [0, 1, 2]).plot())
    page = html.unescape(shown["text/html"])
    assert "Proportion in each bin" in page
    assert '<script src="http' not in page


def test_styles_never_run_out_or_repeat(monkeypatch):
    methods = [f"method-{place}" for place in range(200)]
    monkeypatch.setattr(colours, "METHODS", dict.fromkeys(methods))
    assert len({str(colours.method_style(name)) for name in methods}) == 200
