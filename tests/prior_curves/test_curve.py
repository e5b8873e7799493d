import io

import numpy as np
import pandas as pd
import pytest

import propest as pe
from propest.prior_curves.curve import PUBLISHED
from propest.prior_curves.trend import LEAST_EXPLAINED, explained_share, exponential


@pytest.mark.parametrize("confidence", PUBLISHED)
def test_our_fit_is_within_three_percent_of_the_papers(confidence):
    curve = pe.prior_curve(np.r_[1:200:4, 200:2001:40], confidence)
    assert curve.k == pytest.approx(PUBLISHED[confidence][0], rel=0.03)


def test_where_the_formula_fits_its_constants_are_shown():
    curve = pe.prior_curve(60)
    assert curve.fits
    assert curve.notes == ()
    assert f"k = {curve.k:.4f}, B₀ = {curve.b0:.3f}" in repr(curve)


@pytest.mark.parametrize("settings", [{"posterior": "beta"}, {"bins": 10}])
def test_where_the_formula_does_not_fit_a_note_replaces_its_constants(settings):
    curve = pe.prior_curve(60, **settings)
    formula = np.exp(curve.k * curve.trials / (curve.trials + curve.b0))
    explained = 1 - np.mean((curve.alpha0 - formula) ** 2) / curve.alpha0.var()
    assert not curve.fits
    assert f"does not fit: it explains {int(100 * explained)}% of" in curve.notes[0]
    assert curve.notes[0] in repr(curve)
    assert "k =" not in repr(curve)


def test_a_nearly_level_stretch_fits_although_there_is_little_to_explain():
    curve = pe.prior_curve([150, 200, 250, 300], bins=10, posterior="beta")
    assert explained_share(curve.alpha0, exponential(curve.trials, curve.k, curve.b0)) < LEAST_EXPLAINED
    assert curve.fits


def test_three_sample_sizes_are_too_few_for_a_fit():
    curve = pe.prior_curve(3)
    assert not curve.fits
    assert "at least 4 sample sizes" in repr(curve)
    assert "nan" not in repr(curve)


@pytest.mark.parametrize("smoothing", ["fit", "goofy"])
def test_rounds_free_newton_from_its_stalls(smoothing):
    curve = pe.prior_curve(120, optimizer="newton", grid="paper", smoothing=smoothing)
    optimum = pe.prior_curve(120, grid="paper").alpha0
    first, _, last = (np.abs(found - optimum).mean() for found in curve.rounds)
    assert last < 0.6 * first


def test_zones_narrow_toward_the_ends_and_improve_coverage():
    zones = pe.prior_zones([40])
    assert zones.edges.size == 39
    np.testing.assert_allclose(zones.edges, 1 - zones.edges[::-1], atol=1e-15)
    assert np.all(np.diff(zones.edges[:20], 2) > -1e-15)
    p = np.linspace(0.0005, 0.9995, 1000)
    assert np.std(zones.coverage(40, p)) < np.std(pe.coverage(40, p, "jeffreys-normal"))
    alpha0 = zones.alpha0_for(13, 40)
    assert alpha0 == zones.alpha0[0, np.searchsorted(zones.edges, (13 + alpha0) / (40 + 2 * alpha0)) - 1]


def test_with_a_hundred_bins_most_zones_want_no_prior():
    assert np.all(np.mean(pe.prior_zones([20, 100], bins=100).alpha0 < 0.1, axis=1) > 0.65)


def test_the_command_writes_the_curve_and_shows_progress(cli):
    status, out, err = cli("optimize", "--trials", 30, "--posterior", "beta")
    assert status == 0
    np.testing.assert_allclose(pd.read_csv(io.StringIO(out)).alpha0, pe.prior_curve(30, posterior="beta").alpha0)
    assert "100%" in err
