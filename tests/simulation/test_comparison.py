import json
import multiprocessing
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import propest as pe
from propest._core import threads
from propest.models.compare.studies import published_table
from propest.simulation import kde
from propest.simulation.comparison import equivalent_trials
from propest.simulation.contestants import CONTESTANTS
from propest.simulation.pdfs import PDFS
from propest.simulation.scores import signal_to_noise

STUDY = (
    ["normal", stats.gamma(3)],
    [40, 300],
    ["goofy", pe.Bayes(0.7), "kde-sj", pe.Goofy("joint", l_max=20)],
    300,
    40,
)


@pytest.mark.parametrize("name", PDFS)
def test_every_pdf_is_a_distribution(name):
    truth = pe.trial_pdf(name).proportions()
    assert (truth.sum(), truth.min() >= 0) == (pytest.approx(1), True)


def test_other_kinds_of_pdf():
    np.testing.assert_allclose(
        pe.trial_pdf("Beta(2.5, 7)").proportions(), pe.trial_pdf(stats.beta(2.5, 7)).proportions(), atol=1e-12
    )
    np.testing.assert_allclose(pe.trial_pdf("mixture(2,5,3)").proportions(), pe.trial_pdf("normal").proportions())
    assert pe.trial_pdf(stats.cauchy()).proportions()[0] > 0.025
    own = pe.denoise(pe.histogram(pe.load_example("penguins").bill_length_mm))
    np.testing.assert_allclose(pe.trial_pdf(own).proportions(own.estimate.size), own.estimate, atol=1e-12)
    with pytest.raises(pe.InputError, match="Write this pdf as"):
        pe.trial_pdf("beta(os.getcwd(),1)")


def test_every_method_runs():
    frame = pe.compare("bimodal", 200, list(CONTESTANTS), runs=3, bins=20).to_frame()
    assert frame.method.tolist() == list(CONTESTANTS)
    assert frame.sn.min() > 1


def test_the_sums_equal_a_direct_calculation():
    found, truth = pe.compare("sawtooth", 90, ["goofy", "wald"], runs=2), pe.trial_pdf("sawtooth").proportions()
    counts = [run["count"] for run in found.examples("sawtooth", 90, "wald")]
    direct, bins, row = pe.denoise(counts, "goofy"), found.per_bin("sawtooth", 90, "goofy"), found.to_frame().iloc[0]
    sn = signal_to_noise(direct.estimate, truth)
    assert (row.sn, row.sn_sd, row.sn_se) == pytest.approx((sn.mean(), sn.std(ddof=1), sn.std(ddof=1) / np.sqrt(2)))
    covered = (direct.lower <= truth) & (truth <= direct.upper)
    expected = [
        direct.estimate.mean(0) - truth,
        direct.estimate.std(0),
        covered.mean(0),
        (direct.upper - direct.lower).mean(0),
    ]
    np.testing.assert_allclose(bins[["bias", "sigma", "coverage", "band_width"]].T, expected, atol=1e-9)
    assert json.loads(found.to_json())["cells"][0]["per_bin"]["bias"] == pytest.approx(bins.bias.tolist(), abs=1e-14)


def test_the_raw_columns_of_table_s1():
    methods = ["uniform-normal", "matched-normal", "joint", "discrete"]
    frame = pe.compare(["normal", "beta(6,2)"], [40, 200, 800], methods, runs=500).to_frame()
    frame = frame.join(published_table(), on=["pdf", "trials", "method"])
    np.testing.assert_allclose(frame.sn, frame.paper_sn, rtol=0.03)


def test_one_seed_gives_one_result_on_any_executor():
    expected = pe.compare(*STUDY).to_frame()
    with threads.on_this_thread():
        pd.testing.assert_frame_equal(pe.compare(*STUDY).to_frame(), expected, check_exact=True)
    for pool in (ThreadPoolExecutor(5), ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))):
        with pool:
            pd.testing.assert_frame_equal(pe.compare(*STUDY, executor=pool).to_frame(), expected, check_exact=True)
    assert not np.any(pe.compare(*STUDY, seed=1).to_frame().sn == expected.sn)


def test_memory_does_not_grow_with_the_runs():
    peaks = []
    for runs in (2000, 2000, 40_000):
        tracemalloc.start()
        with threads.on_this_thread():
            pe.compare("normal", 100, "wald", runs)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[2] < 1.2 * peaks[1]


def test_n_eq_is_linear_in_the_root_of_n():
    trials, sn = np.array([100.0, 400, 900]), np.array([2.0, 3, 4])
    assert equivalent_trials(trials, sn, 0, 2) == (100, False)
    assert equivalent_trials(trials, sn, 0, 3.5) == (625, False)
    assert equivalent_trials(trials, sn, 1, 5) == (1600, True)
    assert equivalent_trials(trials[:1], sn[:1], 0, 4) == (400, True)


def test_the_kernel_estimate_equals_scipys_on_the_same_observations():
    pdf, rng = pe.trial_pdf("bimodal"), np.random.default_rng(0)
    rows = rng.multinomial(300, pdf.proportions(), 1).astype(float)
    fine = kde.observations(rows, pdf, rng)
    np.testing.assert_allclose(kde.bin_shares(fine, np.zeros(1), 100), rows / 300, atol=1e-12)
    places, width = np.repeat(np.arange(fine.size), fine[0].astype(int)), kde.silverman(fine)
    assert width == pytest.approx(0.9 * min(places.std(ddof=1), stats.iqr(places) / 1.34) * 300**-0.2, rel=0.01)
    scipys, borders = (
        stats.gaussian_kde(places, width[0] / places.std(ddof=1)),
        (fine.size - 400) / 2 - 0.5 + 4 * np.arange(1, 100),
    )
    below = [scipys.integrate_box_1d(-np.inf, border) for border in borders]
    np.testing.assert_allclose(kde.bin_shares(fine, width, 100)[0], np.diff(below, prepend=0, append=1), atol=2e-5)


def test_the_sheather_jones_bandwidth_solves_its_equation():
    pdf, rng = pe.trial_pdf("claw"), np.random.default_rng(0)
    fine = kde.observations(rng.multinomial(400, pdf.proportions(), 1).astype(float), pdf, rng)
    x, (width,) = np.repeat(np.arange(fine.size), fine[0].astype(int)), kde.sheather_jones(fine)

    def roughness(order, pilot):
        u = (x[:, None] - x) / pilot
        return abs(np.sum(np.polynomial.hermite_e.HermiteE.basis(order)(u) * stats.norm.pdf(u))) / (
            400 * 399 * pilot ** (order + 1)
        )

    scale = min(x.std(ddof=1), stats.iqr(x) / 1.349)
    factor = 1.357 * (roughness(4, 1.24 * scale * 400 ** (-1 / 7)) / roughness(6, 1.23 * scale * 400 ** (-1 / 9))) ** (
        1 / 7
    )
    assert width == pytest.approx(
        (2 * np.sqrt(np.pi) * 400 * roughness(4, factor * width ** (5 / 7))) ** -0.2, rel=0.02
    )
