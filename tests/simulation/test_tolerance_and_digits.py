"""A calibration's tolerance, and the digits of N_eq."""

import numpy as np
import pytest

import propest as pe
from propest.models.compare.model import CompareModel
from propest.simulation.scores import about

SMALL = {"pdfs": ["normal"], "trials": [100, 400], "bins": 30}


def test_rho_falls_with_the_normal_quantile_of_the_tolerance():
    half, usual, ninety = (pe.calibrate(40, **SMALL, **given) for given in ({"tolerance": 0.5}, {}, {"tolerance": 0.9}))
    assert (usual.tolerance, usual.a0, usual.b0) == (0.99, half.a0, half.b0)
    share = np.subtract(half.measured_rho, ninety.measured_rho) / np.subtract(half.measured_rho, usual.measured_rho)
    assert share == pytest.approx((1.645 - 0.674) / (2.576 - 0.674), abs=0.12)
    assert usual.sigma(0.1, 200) > ninety.sigma(0.1, 200) > half.sigma(0.1, 200)


@pytest.mark.parametrize("tolerance", [0.01, 1, 99, np.nan, "high"])
def test_a_bad_tolerance_is_refused(tolerance):
    with pytest.raises(pe.InputError, match="tolerance"):
        pe.calibrate(20, **SMALL, tolerance=tolerance)


def test_the_page_calibrates_at_its_tolerance():
    report = CompareModel(tolerance=0.9, runs=20, bins=12).calibration.compute()
    assert report.ours == pe.calibrate(20, bins=12, seed=1, tolerance=0.9)
    assert "tolerance=0.9," in report.code
    assert "about 5% of" in " ".join(report.notes)


@pytest.mark.parametrize(
    ("figure", "words"),
    [(2992, "about 3,000"), (1_249_000, "about 1,200,000"), (7.46, "about 7.5"), (np.nan, "unknown")],
)
def test_n_eq_has_two_digits_in_words(figure, words):
    assert about(figure) == words


def test_a_comparison_prints_rounded_figures_and_keeps_the_exact_ones():
    study = pe.compare("normal", [400], ["goofy", "uniform-normal"], runs=5)
    exact = study.to_frame().n_eq.max()
    assert exact % 1 > 0
    assert about(exact) in repr(study)
    assert f"{exact:.0f}." not in repr(study)
