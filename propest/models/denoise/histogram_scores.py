"""The scores of GOOFY-loess's settings on a histogram."""

from collections.abc import Iterator

from propest._core.progress import Progress
from propest.models.core.work_limits import LongWork, Work
from propest.models.denoise.histogram_curves import goofy_settings, tuning_seconds
from propest.models.denoise.histogram_source import Sample
from propest.models.denoise.marks import Pin
from propest.models.denoise.scores import Scores, TuningMap, map_steps, scores_of, scoring_cost
from propest.models.denoise.sliders import Smoothing
from propest.smoothing.goofy.settings import Benchmark, WeightForm
from propest.smoothing.judges import Judge
from propest.smoothing.tuning import END_WEIGHTS, histogram_judge, search_steps, window_lengths


def judge_histogram(sample: Sample) -> Judge:
    return histogram_judge(sample.histogram, sample.truth)


def map_cost(sample: Sample) -> Iterator[Work]:
    cells = END_WEIGHTS.size * window_lengths(sample.grid.counts.size).size
    yield LongWork(tuning_seconds(sample), "bins", steps=cells)


def map_histogram(
    sample: Sample, judge: Judge, weights: WeightForm, benchmark: Benchmark
) -> Iterator[Progress[TuningMap]]:
    if (known := sample.tunings.get((weights, benchmark))) is not None:
        yield from map_steps(judge, iter([Progress(1.0, known)]))
    else:
        yield from map_steps(judge, search_steps(judge, window_lengths(judge.size), weights, benchmark))


def score_cost(sample: Sample, judge: Judge, steering: Smoothing, pins: tuple[Pin, ...]) -> Iterator[Work]:
    return scoring_cost(judge, goofy_settings(sample, steering), pins)


def score_histogram(sample: Sample, judge: Judge, steering: Smoothing, pins: tuple[Pin, ...]) -> Scores:
    return scores_of(judge, goofy_settings(sample, steering), pins)
