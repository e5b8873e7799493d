"""What the De-noise page's buttons start: calibrating, and a comparison on the data's own shape."""

from collections.abc import Iterator

import numpy as np

from propest._core import limits
from propest._core.checks import Floats
from propest._core.progress import Progress
from propest.models.core.work_limits import LongWork, Work
from propest.models.denoise.histogram_curves import goofy_settings
from propest.models.denoise.histogram_fit import HistogramFit
from propest.models.denoise.histogram_source import Sample
from propest.models.denoise.sliders import Smoothing
from propest.simulation.calibrate import calibration_steps, calibration_study
from propest.simulation.pdfs import PAPER_PDFS, PdfLike, trial_pdf
from propest.simulation.study import Study
from propest.smoothing.bands.calibration import Calibration
from propest.smoothing.denoise import denoise
from propest.smoothing.goofy_histogram import Goofy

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
