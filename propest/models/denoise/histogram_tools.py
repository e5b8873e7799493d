"""What the De-noise page's buttons start: tuning, calibrating, and a comparison on the data's own shape."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from propest._core import limits
from propest._core.checks import Floats, Integers
from propest._core.progress import Progress
from propest.models.core.report import Grid
from propest.models.core.shown_code import call
from propest.models.core.work_limits import LongWork, Work
from propest.models.denoise.histogram_curves import goofy_settings, tuning_seconds
from propest.models.denoise.histogram_fit import HistogramFit
from propest.models.denoise.histogram_source import Sample
from propest.models.denoise.sliders import Smoothing, describe
from propest.simulation.calibrate import calibration_steps, calibration_study
from propest.simulation.pdfs import PAPER_PDFS, PdfLike, trial_pdf
from propest.simulation.study import Study
from propest.smoothing.bands.calibration import Calibration
from propest.smoothing.denoise import denoise
from propest.smoothing.goofy.settings import Benchmark, GoofySettings, WeightForm
from propest.smoothing.goofy_histogram import Goofy
from propest.smoothing.tuning import END_WEIGHTS, tuning_steps, window_lengths

# The map's colours start at this share of the best score, so that they tell the good cells apart.
_PALEST_SHARE = 0.6

# Few enough to wait for, and a fixed seed so that the same settings always get the same band.
CALIBRATION_RUNS = 256
_CALIBRATION_SEED = 0
# Sample sizes as multiples of the histogram's own: Eq. 10 needs a spread of them to fit two constants.
_CALIBRATION_SIZES = np.array([0.25, 0.5, 1, 2, 4])
_COMPARISON_SIZES = (0.25, 1, 4)

# About 2,500 characters, which every browser takes in a URL.
_BINS_IN_A_LINK = 300
# A link gives shares in thousandths, which saves their leading zeros.
_LINK_SCALE = 1000


@dataclass(frozen=True, eq=False, kw_only=True)
class TuningMap(Grid):
    """``cycles`` is the best number for each cell. ``chosen`` is None until the search has ended."""

    cycles: Integers
    chosen: GoofySettings | None


def tuning_cost(sample: Sample) -> Iterator[Work]:
    cells = END_WEIGHTS.size * window_lengths(sample.grid.counts.size).size
    yield LongWork(tuning_seconds(sample), "bins", steps=cells)


def tuning_map(sample: Sample, weights: WeightForm, benchmark: Benchmark) -> Iterator[Progress[TuningMap]]:
    histogram = sample.histogram
    code = sample.script(f"print({call('pe.tune', 'hist', weights=weights, benchmark=benchmark)})")

    for step in tuning_steps(histogram, weights, benchmark):
        found = step.result
        report = TuningMap(
            caption=f"The expected signal-to-noise (S/N) is best, at {found.score:.3g}, with "
            f"{describe(found.settings).lower()}. Click a cell to try it.",
            table=found.to_frame,
            code=code,
            counted=sample.counted,
            x=found.l_max.astype(np.float64),
            y=found.w_t,
            values=found.scores,
            colour_range=(_PALEST_SHARE * found.score, found.score),
            cycles=found.cycles,
            chosen=found.settings if step.done == 1 else None,
        )
        yield Progress(step.done, report)


def study_to_calibrate(sample: Sample, steering: Smoothing, start: str) -> Study:
    """On the paper's pdfs and the data's own shape, at sample sizes around this one."""
    histogram = sample.grid
    smoother = Goofy(start, **vars(goofy_settings(sample, steering)))
    pdfs: list[PdfLike] = [*PAPER_PDFS, trial_pdf(denoise(histogram))]
    wanted_sizes = np.round(histogram.trials * _CALIBRATION_SIZES)
    sizes = np.clip(wanted_sizes, max(smoother.first.fewest_trials, 1), smoother.first.most_trials)
    return calibration_study(smoother, pdfs, sizes, CALIBRATION_RUNS, histogram.counts.size, _CALIBRATION_SEED)


def calibration_cost(study: Study) -> Iterator[Work]:
    yield LongWork(study.core_seconds, "bins", steps=study.runs * len(study.cells))


def calibrate_here(study: Study) -> Iterator[Progress[Calibration | None]]:
    """Only the end has a result."""
    for step in calibration_steps(study):
        yield Progress(step.done, step.result() if step.done == 1 else None)


def comparison_link(fit: HistogramFit) -> dict[str, str]:
    """The Compare page's settings for a study that takes the de-noised curve as the truth."""
    histogram = fit.sample.histogram
    bins, shares = histogram.counts.size, fit.curve.estimate
    if not histogram.is_even:
        bins = fit.sample.grid.counts.size
        shares = trial_pdf(fit.curve).proportions(bins)
    sizes = [int(np.clip(histogram.trials * factor, 2, limits.TRIALS)) for factor in _COMPARISON_SIZES]
    return {
        "page": "compare",
        "view": "sn",
        "pdfs": "",
        "more_pdfs": shape_as_text(shares),
        "sizes": " ".join(map(str, sizes)),
        "bins": str(bins),
    }


def shape_as_text(estimate: Floats) -> str:
    """A de-noised curve as a trial pdf that fits into a link."""
    # Bins are merged by way of the cumulative shares, which keeps the total.
    edges = np.arange(estimate.size + 1)
    below = np.r_[0, np.cumsum(estimate)]
    link_edges = np.linspace(0, estimate.size, min(estimate.size, _BINS_IN_A_LINK) + 1)
    shares = np.abs(np.diff(np.interp(link_edges, edges, below)))  # Rounding can leave a share just under 0.

    weights = [f"{_LINK_SCALE * share:.4f}".rstrip("0").rstrip(".") for share in shares]
    return f"histogram({','.join(weights)})"
