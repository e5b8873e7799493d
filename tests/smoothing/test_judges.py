"""The scores of GOOFY-loess's settings, against plain references and known truths."""

from dataclasses import replace

import numpy as np
import pytest

import propest as pe
from propest.simulation.scores import signal_to_noise
from propest.smoothing.good_ranges import good_ranges
from propest.smoothing.goofy.settings import GoofySettings
from propest.smoothing.judges import HistogramJudge, SeriesJudge
from propest.smoothing.series import sawtooth

ROUGH, MIDDLING, SMOOTH = GoofySettings(3, 5), GoofySettings(9, 22, 0.25, 2), GoofySettings(40, 70)
SHAPE = pe.trial_pdf("bimodal")


def histogram_judge(seed):
    return HistogramJudge(SHAPE.sample(1000, 100, seed).counts.astype(float), SHAPE.proportions(100))


def series_judge(seed, points=400):
    truth, y = sawtooth(points, 0.1, seed)
    return SeriesJudge(y, np.arange(float(points)), truth=truth)


@pytest.mark.parametrize(("make", "tolerance"), [(histogram_judge, 0.45), (series_judge, 0.08)])
@pytest.mark.parametrize("seed", range(3))
def test_the_score_falls_in_both_directions_and_tracks_the_truth(make, tolerance, seed):
    judge = make(seed)
    rough, middling, smooth = map(judge.score, (ROUGH, MIDDLING, SMOOTH))
    assert max(rough.expected, smooth.expected) < 0.92 * middling.expected
    assert rough.distance < middling.distance < smooth.distance
    for score in (rough, middling, smooth):
        assert score.expected == pytest.approx(score.true, rel=tolerance)


def test_the_true_score_is_that_of_the_curve():
    curve = pe.denoise(SHAPE.sample(1000, 100, 1), "goofy", **vars(MIDDLING))
    assert histogram_judge(1).score(MIDDLING).true == pytest.approx(
        signal_to_noise(curve.estimate, SHAPE.proportions())
    )


@pytest.mark.parametrize("scale", [1, 1e200])
def test_the_held_out_score_is_that_of_leaving_out_every_eighth_point(scale):
    rng = np.random.default_rng(0)
    x = np.sort(rng.uniform(0, 9, 60))
    y = np.sin(x) + rng.normal(0, 0.2, 60)
    errors = []
    for point in range(1, 59):
        kept = [other for other in range(60) if other in (0, 59) or other % 8 != point % 8]
        errors.append(np.interp(x[point], x[kept], pe.smooth(y[kept], x[kept], **vars(MIDDLING))) - y[point])
    expected = y.std() / np.sqrt(np.mean(np.square(errors)))
    assert SeriesJudge(scale * y, x).score(MIDDLING).expected == pytest.approx(expected)


def test_a_long_series_is_judged_on_stretches_from_end_to_end():
    score = series_judge(0, 50_000).score(MIDDLING)
    assert score.expected == pytest.approx(score.true, rel=0.08)


@pytest.mark.parametrize(("y", "cause"), [(np.arange(9.0), "at least 10"), (np.ones(20), "are the same")])
def test_a_series_without_a_score(y, cause):
    with pytest.raises(pe.InputError, match=cause):
        SeriesJudge(y, np.arange(float(y.size)))


def test_a_good_range_ends_where_the_score_falls():
    judge = histogram_judge(1)
    best = judge.score(pe.tune(SHAPE.sample(1000, 100, 1)).settings)
    ranges = dict(good_ranges(judge, best))
    assert all(low <= getattr(best.settings, name) <= high for name, (low, high) in ranges.items())
    low, high = map(int, ranges["l_max"])
    shares = [
        judge.score(replace(best.settings, l_max=each)).expected / best.expected
        for each in (low - 2, low, high, high + 3)
    ]
    assert [share >= 0.95 for share in shares] == [False, True, True, False]
