from itertools import product

import numpy as np
import pytest

import propest as pe
from propest._core.notes import warnings_in
from propest.analyses.answers.diagnostic_words import natural_frequencies
from propest.plots.diagnostic_layers import crowd_layers
from tests.plots.drawn import assert_draws, coordinate

# From R, with Wilson's and Koopman's limits, for 23, 11, 0 and 53 at a prevalence of 0.05.
FROM_R = {
    "sensitivity": (0.676470588, 0.508428946, 0.808683564),
    "specificity": (1, 0.932418011, 1),
    "lr_positive": (np.inf, 9.971049074, np.inf),
    "lr_negative": (0.323529412, 0.191316436, 0.491571054),
    "sample_ppv": (1, 0.856883382, 1),
    "sample_npv": (0.828125, 0.717867884, 0.901222577),
    "ppv": (1, 0.344172869, 1),
    "npv": (0.983257230, 0.974780327, 0.990031093),
}


def test_the_figures_agree_with_r():
    frame = pe.diagnostic(23, 11, 0, 53, prevalence=0.05).to_frame()
    assert frame.measure.tolist() == list(FROM_R)
    np.testing.assert_allclose(frame[["estimate", "lower", "upper"]], list(FROM_R.values()), rtol=1e-6)


def test_at_the_samples_prevalence_the_predictive_values_are_the_samples():
    found = pe.diagnostic(88, 18, 22, 186, prevalence=106 / 314)
    assert (found.ppv.estimate, found.npv.estimate) == pytest.approx((88 / 110, 186 / 204))


@pytest.mark.parametrize("counts", [each for each in product((0, 3), repeat=4) if 0 < sum(each) < 12])
def test_any_pattern_of_zeros_has_limits_a_warning_and_a_picture(counts):
    found = pe.diagnostic(*counts, prevalence=0.1)
    frame = found.to_frame()
    assert (frame.lower < frame.upper).all()
    known = frame.dropna(subset="estimate")
    assert known.estimate.between(known.lower, known.upper).all()
    assert warnings_in(found.notes)
    assert found.plot().renderers


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [((0, 0, 0, 0), "number of cases"), ((1, -1, 1, 1), "fn must"), ((1, 1, 1, 1, 5), "0.02 for 2%")],
)
def test_bad_input_is_named(arguments, cause):
    with pytest.raises(pe.InputError, match=cause):
        pe.diagnostic(*arguments)


def test_the_curves_and_the_crowd_follow_bayes_rule():
    found = pe.diagnostic(90, 10, 45, 855, prevalence=0.01)
    picture = found.plot()
    share = coordinate(picture, "ppv", "x")
    assert_draws(picture, "ppv", y=0.9 * share / (0.9 * share + 0.05 * (1 - share)))
    assert_draws(picture, "npv-band", y1=found.predictive_values(share).npv_lower)
    assert_draws(picture, "stated", x=[0.01, 0.01], y=[9 / 58.5, 940.5 / 941.5])

    crowd = natural_frequencies(found)
    assert crowd == (9, 1, 50, 940)
    assert [len(layer.data["x"]) for layer in crowd_layers(crowd)[:4]] == [9, 50, 1, 940]
    assert natural_frequencies(pe.diagnostic(90, 10, 45, 855, prevalence=0.0001))[:2] == (9, 1)
