"""One small result of each public class.

As a script, with a release on PYTHONPATH, it writes that release's pickles and their figures to the named file.
"""

import pickle
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import propest as pe

COUNTS = [1, 2, 4, 7, 11, 15, 14, 12, 8, 5, 2, 1]
VALUES = np.repeat(np.arange(12.0), COUNTS)
PLACES = np.arange(VALUES.size)
LABELS = np.where(VALUES + 3 * (PLACES % 2) > 7, "high", "low")
NEW_CASES = {"size": [2.0, 6.0, 9.0, None, 11.3], "kind": ["x", "y", "unseen", "y", None]}


def classifier(**options):
    return pe.fit_classifier({"size": VALUES, "kind": np.where(PLACES % 4 == 1, "x", "y")}, LABELS, **options)


def denoised():
    result = pe.denoise(pe.histogram(VALUES), "goofy")
    assert 5 < result.mean.estimate < 6  # This fills a cache, which the second release pickled too.
    return result


MAKERS = {
    "Anytime": lambda: pe.Anytime(planned=1000),
    "Bayes": lambda: pe.Bayes(2.0, "beta"),
    "Calibration": lambda: pe.calibrate(runs=20, bins=12, pdfs=["normal"], trials=[40, 100, 400]),
    "Classifier": lambda: classifier(method="raw"),
    "Comparison": lambda: pe.compare(["beta(3,15)"], [40], [pe.Bayes(2.0), pe.Goofy(l_max=8)], runs=3, bins=12),
    "Contrast": lambda: pe.contrast(56, 70, 48, 80),
    "CoverageSummary": lambda: pe.coverage_summary(5),
    "Denoised": denoised,
    "DenoisedGroups": lambda: pe.denoise_groups(VALUES, LABELS, method="goofy"),
    "Diagnostic": lambda: pe.diagnostic(88, 18, 22, 186, prevalence=0.1),
    "Discrete": lambda: pe.Discrete(3.0),
    "Estimate": lambda: pe.interval([0, 3], 20, "wald"),
    "Goofy": lambda: pe.Goofy(l_max=20),
    "GroupComparison": lambda: pe.compare_groups([1, 4, 9], [12, 12, 12], scores=[0, 1, 2]),
    "Histogram": lambda: pe.histogram(VALUES),
    "InputError": lambda: pe.InputError("Too many.", "bins"),
    "Peaks": lambda: pe.peaks(COUNTS),
    "Prediction": lambda: classifier(method="raw").predict(NEW_CASES),
    "PriorCurve": lambda: pe.prior_curve(4),
    "PriorFit": lambda: pe.optimize_prior(2, optimizer="newton"),
    "PriorZones": lambda: pe.prior_zones(2),
    "SampleSize": lambda: pe.sample_size(bound=0.2),
    "ScikitClassifier": lambda: pe.ScikitClassifier(method="raw").fit(VALUES[:, None], LABELS),
    "SigmaSpread": lambda: pe.sigma_spread(10, 0.3),
    "SimulatedCoverage": lambda: pe.simulate_coverage(10, [0.2, 0.3, 0.5], runs=20),
    "StratifiedContrast": lambda: pe.stratified_contrast([9, 21], [10, 27], [23, 5], [27, 8]),
    "SurveyContrast": lambda: pe.survey_contrast(VALUES > 5, PLACES % 2, clusters=PLACES % 7),
    "SurveyEstimate": lambda: pe.survey_interval(VALUES > 5, PLACES % 2, weights=1 + PLACES % 3),
    "Tabulation": lambda: pe.tabulate(list("aabab"), by=list("xxyyy")),
    "Tuning": lambda: pe.tune(COUNTS),
    "Weights": lambda: denoised().weights(VALUES),
}


def figures(result):
    """What a user would take from it, as plain lists."""
    if hasattr(result, "predict_proba"):
        return {"probability": result.predict_proba([[2.0], [7.0]])[:, 1].tolist()}
    if hasattr(result, "predict"):
        return {name: values for name, values in figures(result.predict(NEW_CASES)).items() if name != "reason"}
    if hasattr(result, "to_frame"):
        return {str(name): values.tolist() for name, values in result.to_frame().items()}
    is_plain = lambda value: isinstance(value, str | float | int | np.ndarray)  # noqa: E731
    return {name: np.ravel(value).tolist() for name, value in vars(result).items() if is_plain(value)}


if __name__ == "__main__":
    pd.options.future.infer_string = False  # Or the pickles would need pandas 3 and PyArrow.
    results = {name: make() for name, make in MAKERS.items() if hasattr(pe, name)}
    saved = {name: (pickle.dumps(result, 4), figures(result)) for name, result in results.items()}
    Path(sys.argv[1]).write_bytes(pickle.dumps(saved, 4))
