"""What is lost by following the De-noise page's map, on the real populations, whose truth the map does not see."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np
import pandas as pd
from scipy import stats

from benchmarks.measuring import Figure
from benchmarks.real import COLUMNS, TRIALS, population
from propest._core.progress import finish
from propest.models.denoise.scores import Verdict, map_steps
from propest.smoothing.goofy.settings import GoofySettings, suggested_settings
from propest.smoothing.judges import MOST_CYCLES, HistogramJudge
from propest.smoothing.tuning import search_steps, window_lengths

RUNS = 3
OVERFITTED = GoofySettings(3, 5, 0.5, 1)


def _followed(counts: np.ndarray, truth: np.ndarray) -> dict[str, float]:
    """Hindsight picks among the map's own choice and all its cells, at every number of cycles."""
    judge = HistogramJudge(counts, truth)
    found = finish(map_steps(judge, search_steps(judge, window_lengths(counts.size), "student", "global")))
    cells = [found.settings_at(*cell) for cell in np.ndindex(found.grid.scores.shape)]
    scores = [judge.score(replace(cell, cycles=cycles)) for cell, cycles in product(cells, range(1, MOST_CYCLES + 1))]
    hindsight = max(score.true for score in [found.best, *scores])
    good = [score.true for score in [found.best, *scores] if found.verdict(score) is Verdict.GOOD]
    return {
        "kept": found.best.true / hindsight,
        "kept by good": stats.gmean(good) / hindsight,
        "kept untuned": judge.score(suggested_settings(counts.sum(), counts.size)).true / hindsight,
        "expected over true": found.best.expected / found.best.true,
        "rank": stats.spearmanr([score.expected for score in scores], [score.true for score in scores]).statistic,
        "called rough": found.verdict(judge.score(OVERFITTED)) is Verdict.ROUGH,
    }


def samples(runs: int = RUNS) -> Iterator[dict[str, float]]:
    rng = np.random.default_rng(0)
    for source in COLUMNS:
        values, edges = population(*source)
        truth = np.histogram(values, edges)[0] / values.size
        for trials, _ in product(TRIALS, range(runs)):
            yield _followed(np.histogram(rng.choice(values, trials), edges)[0].astype(float), truth)


def figures() -> Iterator[Figure]:
    found = pd.DataFrame(samples())
    yield Figure(
        f"True S/N at the map's best, over the best in hindsight, {len(found)} samples", stats.gmean(found.kept)
    )
    yield Figure("  lowest tenth, below", found.kept.quantile(0.1))
    yield Figure("  worst sample", found.kept.min())
    yield Figure("  at any settings that are called about right", stats.gmean(found["kept by good"]))
    yield Figure("  at the settings from N and b", stats.gmean(found["kept untuned"]))
    yield Figure("Expected over true S/N at the map's best", stats.gmean(found["expected over true"]))
    yield Figure("  lowest tenth, below", found["expected over true"].quantile(0.1))
    yield Figure("  highest tenth, above", found["expected over true"].quantile(0.9))
    yield Figure("Rank correlation of expected and true S/N over the map, median", found["rank"].median())
    yield Figure("Share of samples in which windows of 3 to 5 are called too rough", found["called rough"].mean())
