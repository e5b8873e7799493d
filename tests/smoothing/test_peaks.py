import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import propest as pe
from propest.plots.peak_layers import peak_marks, slope_strip
from propest.smoothing.peaks import scans
from propest.smoothing.peaks.chance import nearest_with_peaks
from propest.smoothing.peaks.windows import Windows
from tests.smoothing.peak_shapes import trial

TWO = [5, 30, 62, 28, 9, 25, 51, 22, 4]
small_counts = st.lists(st.integers(0, 60), min_size=2, max_size=12).filter(any)
quick = settings(max_examples=40, deadline=None, derandomize=True)


def windows_of(counts):
    return Windows(np.array(counts, float), np.ones(len(counts)))


@quick
@given(small_counts, st.floats(-3, 0))
def test_the_scans_agree_with_a_search_of_all_pairs(counts, threshold):
    windows = windows_of(counts)
    starts, stops, margins = windows.starts, windows.stops, windows.margins(threshold)
    lower, upper = windows.roots - margins, windows.roots + margins
    is_before = stops[:, None] <= starts
    rises, falls = is_before & (upper[:, None] < lower), is_before & (lower[:, None] > upper)

    tops, most = np.ones(starts.size, bool), 0
    while tops.any():
        tops, most = rises[falls[tops].any(axis=0)].any(axis=0), most + 1
    chain = windows.chain(threshold)
    assert chain.size == 2 * most - 1
    assert falls[chain[:-1:2], chain[1::2]].all()
    assert rises[chain[1::2], chain[2::2]].all()

    partners = scans.nearest_below(lower, upper, starts, stops, np.argsort(starts))
    assert (np.where(partners < 0, -1, starts[partners]) == np.where(rises, starts[:, None], -1).max(axis=0)).all()

    strongest = scans.strongest_slopes(windows.counts[None], starts, stops, windows.errors, windows.handicaps)
    assert strongest[0] == pytest.approx(windows.strength(*np.nonzero(is_before | is_before.T)).max())


@quick
@given(small_counts)
def test_a_result_is_ordered_repeatable_and_mirrored_in_its_sure_peaks(counts):
    found = pe.peaks(counts)
    assert (np.diff(found.place) > 0).all()
    assert ((found.lower <= found.place) & (found.place <= found.upper)).all()
    assert found.count == 1 or (found.p_value <= 0.05 + 1e-9).all()
    assert found.to_frame().equals(pe.peaks(counts).to_frame())
    assert windows_of(counts).chain(-1).size == windows_of(counts[::-1]).chain(-1).size


def test_the_nearest_density_keeps_the_total_and_loses_the_other_peak():
    windows = windows_of(TWO)
    fit = nearest_with_peaks(windows, windows.chain(9))
    signs = np.sign(np.diff(fit).round(9))
    assert fit.sum() == pytest.approx(sum(TWO))
    assert np.count_nonzero(np.diff(signs[signs != 0])) == 1


@pytest.mark.parametrize(("name", "trials"), [("uniform", 300), ("stairs", 10**6), ("cauchy", 10**9), ("three", 2000)])
def test_too_many_peaks_are_rare_and_the_true_ones_are_placed(name, trials):
    found = trial(name, trials, 60)
    assert found.too_many <= 0.1
    assert min(found.right, found.held) >= 0.9
    assert found.misread < 0.03


def test_faint_twins_are_found_sometimes():
    assert 0.25 < trial("twins", 500, 60).right < 0.8


def test_unequal_bins_are_judged_by_their_density():
    edges = np.array([0, 1, 2, 6, 7, 8, 14, 15, 20]) / 20
    assert trial("uniform", 5000, 40, edges).too_many <= 0.1
    assert pe.peaks(pe.Histogram([0, 0, 0, 0, 1, 0], [0, 1e-6, 1, 1.000001, 500, 501, 1e5])).count == 1


def test_penguins_have_two_peaks_of_flipper_length_and_each_species_one():
    birds = pe.load_example("penguins")
    assert pe.peaks(pe.histogram(birds.flipper_length_mm)).place.tolist() == [191, 214]
    groups = pe.denoise_groups(birds.flipper_length_mm, birds.species)
    assert [each.count for each in groups.peaks().values()] == [1, 1, 1]


def test_a_doubtful_bump_is_named_and_counts_at_a_lower_confidence():
    counts = [9, 40, 14, 22, 8]
    assert pe.peaks(counts).describe() == "One peak is supported, near 1.5; the bump near 3.5 could be chance."
    assert pe.peaks(counts, 0.6).count == 2


@pytest.mark.parametrize("form", ["values", "odd bins", "ready-made", "bare"])
def test_heaps_are_named_and_are_no_peaks(form):
    generator = np.random.default_rng(0)
    steps = generator.choice([1, 5, 10], 20_000, p=[0.6, 0.2, 0.2])
    ages = np.round(generator.normal(50, 13, steps.size) / steps) * steps
    binned = pe.histogram(ages, 37 if form == "odd bins" else None)
    found = pe.peaks({"ready-made": pe.Histogram(binned.counts, binned.edges), "bare": binned.counts}.get(form, binned))
    assert found.count == 1
    assert "are heaps at round numbers" in found.describe()


def test_true_peaks_at_round_numbers_are_no_heaps():
    generator = np.random.default_rng(0)
    found = pe.peaks(pe.histogram(generator.normal(10 * generator.integers(1, 6, 20_000), 1.6).round()))
    assert (found.place.tolist(), found.heap_step) == ([10, 20, 30, 40, 50], None)


def test_whole_numbers_on_a_logarithmic_axis_leave_no_false_valleys():
    found = pe.peaks(pe.histogram(np.random.default_rng(0).lognormal(2.5, 0.7, 20_000).round().clip(1), log=True))
    assert found.count == 1
    assert 7 < found.lower[0] < np.exp(2.5) < found.upper[0] < 20


def test_dates_are_given_as_dates():
    days = np.random.default_rng(0).normal([[60], [200]], 15, (2, 400)).round().ravel()
    found = pe.peaks(pe.histogram(pd.Timestamp("2020-01-01") + pd.to_timedelta(days, "D")))
    table, tops = found.to_frame(), pd.to_datetime(["2020-03-01", "2020-07-19"])
    assert ((table.lower < tops) & (tops < table.upper)).all()
    assert "and 2020-07-" in found.describe()


def test_what_lies_beyond_the_edges_is_no_peak():
    counts, edges = [2, 9, 200, 900, 1500, 800, 200, 30, 8, 3, 90], np.arange(12)
    for given_as in (
        counts,
        pe.Histogram(counts, edges, above=88),
        pe.Histogram(counts, edges, open_ends=(False, True)),
    ):
        found = pe.peaks(given_as)
        assert (found.count, len(found.notes)) == (1, 1)


@pytest.mark.parametrize(
    ("counts", "words"), [([0, 0], "no counts"), ([TWO, TWO], "one histogram"), ([1, -1], "whole")]
)
def test_bad_counts_are_refused(counts, words):
    with pytest.raises(pe.InputError, match=words):
        pe.peaks(counts)


def test_the_layers_stand_on_the_peaks_and_the_slopes():
    found = pe.peaks(10 * np.array(TWO))
    marks = peak_marks(found, found.histogram, TWO)[-1].data
    assert marks["x"].tolist() == [2.5, 6.5]
    assert marks["y"] == pytest.approx(np.array([62, 51]) + 0.06 * 62)
    rises, falls, unsure = (layer.data for layer in slope_strip(found, found.histogram, -2, 1))
    assert (rises["left"].tolist(), rises["right"].tolist()) == ([0, 5], [2, 6])
    assert (falls["left"].tolist(), unsure["left"].tolist()) == ([3, 7], [2, 4, 6])
    assert (rises["top"][0], falls["bottom"][0]) == (-1, -2)
    flat = pe.peaks([20, 22, 19, 21, 20])
    assert peak_marks(flat, flat.histogram, np.ones(5))[-1].data["x"].size == 0
