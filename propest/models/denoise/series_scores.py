"""The held-out scores of GOOFY-loess's settings on a series."""

from collections.abc import Iterator

from propest._core.progress import Progress
from propest.models.denoise.marks import Pin
from propest.models.denoise.scores import Scores, TuningMap, map_steps, scores_of
from propest.models.denoise.series_fit import settings_for
from propest.models.denoise.series_source import Points
from propest.models.denoise.sliders import LONGEST_ON_THE_SLIDER, Smoothing
from propest.smoothing.goofy.settings import Benchmark, WeightForm
from propest.smoothing.judges import Judge, SeriesJudge
from propest.smoothing.tuning import search_steps, window_lengths


def judge_series(series_points: Points) -> Judge:
    """It takes a few thousand points at most, so no work that follows from it needs a limit."""
    return SeriesJudge(series_points.y, series_points.x, series_points.mass, series_points.truth)


def map_series(series_judge: Judge, weights: WeightForm, benchmark: Benchmark) -> Iterator[Progress[TuningMap]]:
    lengths = window_lengths(series_judge.size, LONGEST_ON_THE_SLIDER)
    yield from map_steps(series_judge, search_steps(series_judge, lengths, weights, benchmark))


def score_series(series_points: Points, series_judge: Judge, smoothing: Smoothing, pins: tuple[Pin, ...]) -> Scores:
    return scores_of(series_judge, settings_for(series_points, smoothing), pins)
