"""What the Classify page's fits will cost, so that too much work is refused before it starts."""

from collections.abc import Iterator
from dataclasses import replace

from propest._core import limits
from propest.analyses import LabelledCases
from propest.analyses.classifying.folds import Recipe
from propest.classification.feature import RAW
from propest.models.classify.cases import Labelled
from propest.models.core.work_limits import SECONDS_A_MICROSECOND, UnlimitedWork, Work
from propest.smoothing.bands.bootstrap import RESAMPLES
from propest.smoothing.registry import DENOISERS

# The most that a feature gets when the bins are left empty.
_USUAL_BINS = 100
# Allowing for dependence de-noises each histogram once in full, and once more for each of the fit's own folds.
_ROUNDS_OF_DENOISING = 6
# Measured on one core, on tables of 300 to 50,000 cases, 2 to 40 features and 2 to 60 classes.
_SECONDS_A_FEATURE = 0.01
_SECONDS_A_VALUE = 1e-6
_SECONDS_A_WEIGHT_AND_CASE = 2e-6
_SECONDS_A_PAIR_OF_WEIGHTS_AND_CASE = 1e-8
_SECONDS_A_SAMPLE = 1.5e-3
_SECONDS_A_PAIR_OF_CLASSES_AND_CASE = 1e-7
# As in the library: the most categories of a feature that get a weight each, and the most samples that a fit scores.
_MOST_INDICATORS = 12
_MOST_SAMPLES_HELD_OUT = 400
# The first release told two classes apart by these methods, however long that took.
_FIRST_METHODS = (RAW, "auto", "goofy")


def fit_seconds(training: LabelledCases, recipe: Recipe) -> float:
    """Of one fit to all the cases."""
    cases, features = training.cases.features.shape
    seconds = features * _SECONDS_A_FEATURE + cases * features * _SECONDS_A_VALUE
    seconds += min(_samples(training), _MOST_SAMPLES_HELD_OUT) * _SECONDS_A_SAMPLE
    denoising = _denoising_seconds(training, recipe.method, recipe.bins)
    if recipe.dependence == "ignore":
        return seconds + denoising
    weights = _inputs(training) * (len(training.cases.classes) - 1)
    weighing = cases * weights * (_SECONDS_A_WEIGHT_AND_CASE + weights * _SECONDS_A_PAIR_OF_WEIGHTS_AND_CASE)
    return seconds + _ROUNDS_OF_DENOISING * denoising + weighing


def fitted(labelled: Labelled, recipe: Recipe) -> Iterator[Work]:
    yield _fits(labelled.training, recipe, 1)


def fits(labelled: Labelled, recipe: Recipe, folds: int) -> Iterator[Work]:
    training = labelled.training
    yield _fits(training, recipe, folds)
    yield Work(prediction_seconds(training, training.cases.rows.size, _samples(training)), "label")


def raw_fits(labelled: Labelled, recipe: Recipe, folds: int) -> Iterator[Work]:
    yield _fits(labelled.training, replace(recipe, method=RAW), folds)


def densities(labelled: Labelled, method: str, bins: int | None) -> Iterator[Work]:
    yield _fits(labelled.training, Recipe(method, bins, None, "ignore"), 1)


def prediction_seconds(training: LabelledCases, cases: int, samples: int) -> float:
    """Every case carries the covariance of its classes' scores, so this bounds the memory too."""
    classes = len(training.cases.classes)
    features = training.cases.features.shape[1]
    each_case = features * _SECONDS_A_VALUE + classes**2 * _SECONDS_A_PAIR_OF_CLASSES_AND_CASE
    return cases * each_case + samples * _SECONDS_A_SAMPLE


def _fits(training: LabelledCases, recipe: Recipe, folds: int) -> Work:
    """A fit cannot be stopped halfway. Where one is quick enough, only their number can be too much."""
    seconds = fit_seconds(training, recipe)
    denoising = _denoising_seconds(training, recipe.method, recipe.bins)
    if seconds <= limits.PAGE_UPDATE_SECONDS:
        setting = "folds"
    elif denoising > _denoising_seconds(training, "auto", recipe.bins):
        setting = "method"
    else:
        setting = "features"
    is_unlimited = len(training.cases.classes) == 2 and recipe.method in _FIRST_METHODS
    kind = UnlimitedWork if is_unlimited else Work
    return kind(folds * seconds, setting, steps=folds)


def _samples(training: LabelledCases) -> int:
    groups = training.cases.groups
    return 0 if groups is None else int(groups.max()) + 1


def _inputs(training: LabelledCases) -> int:
    columns = (values for _, values in training.cases.features.items())
    return sum(1 if each.dtype.kind in "iuf" else min(each.nunique(), _MOST_INDICATORS) for each in columns)


def _denoising_seconds(training: LabelledCases, method: str, bins: int | None) -> float:
    if method == RAW:
        return 0.0
    histograms = len(training.cases.classes) * training.cases.features.shape[1]
    denoiser = DENOISERS[method]
    microseconds = denoiser.microseconds_a_bin
    if "band" in denoiser.takes:
        # Its bootstrap smooths each resample once, at settings that are already chosen.
        microseconds += RESAMPLES * DENOISERS["goofy"].microseconds_a_bin
    return histograms * (bins or _USUAL_BINS) * microseconds * SECONDS_A_MICROSECOND
