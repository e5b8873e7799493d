"""A comparison keeps its first two runs, so every figure of a study of two runs can be worked out from them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import propest as pe
from propest.simulation import kde

CELL = ("normal", 60, "wald")


@pytest.fixture(scope="module")
def study():
    return pe.compare(*CELL, runs=2, bins=12)


def runs_of(study):
    truth = pe.trial_pdf("normal").proportions(12)
    estimate, lower, upper = (
        np.array([run[name] for run in study.examples(*CELL)]) for name in ("estimate", "lower", "upper")
    )
    return truth, estimate, (lower <= truth) & (truth <= upper), upper - lower


def test_the_row_of_a_cell(study):
    truth, estimate, covered, width = runs_of(study)
    sn = truth.std() / np.sqrt(np.mean((estimate - truth) ** 2, axis=1))
    found = study.to_frame().loc[0, ["sn", "sn_sd", "sn_se", "coverage", "band_width"]].astype(float)
    assert_allclose(found, [sn.mean(), sn.std(ddof=1), sn.std(ddof=1) / 2**0.5, covered.mean(), width.mean()])


def test_the_bins_of_a_cell(study):
    truth, estimate, covered, width = runs_of(study)
    edges = pe.trial_pdf("normal").edges(12)
    expected = {
        "left": edges[:-1],
        "right": edges[1:],
        "truth": truth,
        "mean": estimate.mean(axis=0),
        "bias": estimate.mean(axis=0) - truth,
        "sigma": estimate.std(axis=0),
        "coverage": covered.mean(axis=0),
        "band_width": width.mean(axis=0),
    }
    for name, column in study.per_bin(*CELL).items():
        assert_allclose(column, expected[name], atol=1e-8, err_msg=name)


@pytest.mark.parametrize(("counts", "scale"), [([0, 32, 0], 0.5), ([16, 0, 16], np.sqrt(32 / 31))])
def test_silvermans_rule_down_to_half_a_fine_bin(counts, scale):
    assert_allclose(kde.silverman(np.array([counts], dtype=float)), 0.9 * scale * 32**-0.2)
