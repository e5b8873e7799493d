"""Estimate proportions from counts, and see how far each estimate can be trusted."""

import importlib as _importlib
import typing as _typing

from propest._core.errors import InputError
from propest._core.estimate import Estimate
from propest._core.plottable import Plottable as _Plottable
from propest._core.tabulation import Tabulation, tabulate
from propest.binomial.posterior import Bayes
from propest.classification.classifier import Classifier, fit_classifier
from propest.classification.decision import Prediction
from propest.contrasts.coverage import contrast_coverage
from propest.contrasts.estimates import contrast, paired_contrast
from propest.contrasts.planning.result import SampleSize
from propest.contrasts.planning.sample_size import sample_size
from propest.contrasts.result import Contrast
from propest.histograms.binning import histogram
from propest.histograms.histogram import Histogram
from propest.intervals.coverage import coverage, expected_length
from propest.intervals.discrete import Discrete
from propest.intervals.estimates import interval, proportions
from propest.intervals.simulated import SimulatedCoverage, simulate_coverage
from propest.intervals.spread import SigmaSpread, sigma_spread
from propest.intervals.summary import CoverageSummary, coverage_summary
from propest.io.examples import load_example
from propest.io.read import read_table
from propest.plots import figure_of as _figure_of
from propest.prior.fit import PriorFit, optimize_prior
from propest.prior_curves.curve import PriorCurve, prior_curve
from propest.prior_curves.zones import PriorZones, prior_zones
from propest.simulation.calibrate import calibrate
from propest.simulation.comparison import Comparison, compare
from propest.simulation.pdfs import trial_pdf
from propest.smoothing.bands.calibration import Calibration
from propest.smoothing.denoise import denoise
from propest.smoothing.denoised import Denoised
from propest.smoothing.goofy.smooth import smooth
from propest.smoothing.goofy_histogram import Goofy
from propest.smoothing.groups import DenoisedGroups, denoise_groups
from propest.smoothing.tuning import Tuning, tune
from propest.smoothing.weighting import Weights

__version__ = "0.1.0"

_Plottable._figure_of = _figure_of

__all__ = [
    "Bayes",
    "Calibration",
    "Classifier",
    "Comparison",
    "Contrast",
    "CoverageSummary",
    "Denoised",
    "DenoisedGroups",
    "Discrete",
    "Estimate",
    "Goofy",
    "Histogram",
    "InputError",
    "Prediction",
    "PriorCurve",
    "PriorFit",
    "PriorZones",
    "SampleSize",
    "SigmaSpread",
    "SimulatedCoverage",
    "Tabulation",
    "Tuning",
    "Weights",
    "calibrate",
    "compare",
    "contrast",
    "contrast_coverage",
    "coverage",
    "coverage_summary",
    "denoise",
    "denoise_groups",
    "expected_length",
    "fit_classifier",
    "histogram",
    "interval",
    "load_example",
    "optimize_prior",
    "paired_contrast",
    "prior_curve",
    "prior_zones",
    "proportions",
    "read_table",
    "sample_size",
    "sigma_spread",
    "simulate_coverage",
    "smooth",
    "tabulate",
    "trial_pdf",
    "tune",
]

# These are loaded on first use, and left out of `import *`: one needs pandas, and the other an optional library.
if _typing.TYPE_CHECKING:
    from propest import analyses as analyses
    from propest.classification.scikit import ScikitClassifier as ScikitClassifier
else:

    def __getattr__(name: str) -> object:
        if name == "analyses":
            return _importlib.import_module("propest.analyses")
        if name == "ScikitClassifier":
            return _importlib.import_module("propest.classification.scikit").ScikitClassifier
        raise AttributeError(f"module 'propest' has no attribute {name!r}")
