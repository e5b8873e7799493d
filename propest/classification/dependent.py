"""The model that allows for dependence: a ridge logistic fit weighs the features' evidence together.

Its inputs are each feature's de-noised log-shares, the standardised features, and the products of a few pairs.
"""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from propest._core.checks import Flags, Floats, Integers
from propest._core.notes import warning
from propest._core.pickling import Picklable
from propest.classification.cases import Cases, deal
from propest.classification.columns import Column
from propest.classification.decision import BASELINE, Scores
from propest.classification.feature import Curve, count, fit_curve
from propest.classification.inputs import Inputs, correlations, fit_inputs, is_told_in_full, wanted_inputs
from propest.classification.logistic import INTERCEPT, Design, Fit, contrasts, fit_ridge, slopes
from propest.classification.pairs import products, telling_pairs

if TYPE_CHECKING:
    import pandas as pd

_FOLDS = 5
# A log-share is held within this of the classes' mean, since an extrapolated tail is poor evidence.
_MOST_LOG_SHARE = 2.0
# The kinds of weight, each with a ridge strength of its own.
_CURVE, _VALUE, _PAIR = range(3)
# A curve's weight is at most about 1, and a standardised value's can be much more. The search starts from that.
_CURVE_SCALE = 16.0
# Raised to this power, a correlation is near 1 for copies, and near 0 for features that are merely related.
_COPY_POWER = 32
_ROUNDS_OF_PAIRS = 2
# The covariance of the weights has the square of this many elements.
_MOST_WEIGHTS = 3000


class _Reading(NamedTuple):
    design: Design
    curve_variance: Floats
    missing: Flags


@dataclass(frozen=True, eq=False)
class Dependent(Picklable):
    """``copies`` says how often each curve is in effect repeated. ``shift`` turns the classes' sizes into priors."""

    curves: tuple[Curve, ...]
    copies: Floats
    inputs: Inputs
    pairs: Integers
    weights: Floats
    covariance: Floats
    shift: Floats

    def scores(self, frame: "pd.DataFrame") -> Scores:
        reading = self._read(frame)
        every_curve, every_plain = np.arange(len(self.curves)), np.arange(reading.design.plain.shape[1])
        return self._part(reading, every_curve, every_plain)

    def terms(self, frame: "pd.DataFrame") -> Iterator[tuple[Hashable, Scores]]:
        """What the baseline, each feature and each pair add to the classes' scores."""
        reading = self._read(frame)
        owner = self.inputs.owner
        names = [curve.column.name for curve in self.curves]
        no_curve = np.zeros(0, int)
        yield BASELINE, self._part(reading, no_curve, np.array([0]))
        for index, name in enumerate(names):
            yield name, self._part(reading, np.array([index]), 1 + np.flatnonzero(owner == index))
        owners = owner[self.pairs]
        for first, second in np.unique(owners, axis=0):
            plain = 1 + owner.size + np.flatnonzero((owners == (first, second)).all(axis=1))
            yield f"{names[first]} × {names[second]}", self._part(reading, no_curve, plain)

    def _read(self, frame: "pd.DataFrame") -> _Reading:
        weighed = [curve.weigh(frame[curve.column.name], hold_ends=True) for curve in self.curves]
        log_shares, variances = (np.stack(each, axis=2) for each in zip(*weighed, strict=True))
        values, missing = self.inputs.read(tuple(curve.column for curve in self.curves), frame)
        return _Reading(_design(log_shares, values, self.pairs), variances, missing)

    def _part(self, reading: _Reading, curves: Integers, plain: Integers) -> Scores:
        """The scores from some of the inputs. Their doubt is that of the weights, the curves and missing values."""
        basis = contrasts(self.shift.size)
        whole = reading.design
        starts = np.array([whole.block(contrast).start for contrast in range(basis.shape[1])])[:, None]
        chosen = np.r_[curves, (starts + plain).ravel()]
        design = Design(whole.shared[:, :, curves], whole.plain[:, plain])
        spread = design.spread(self.covariance[np.ix_(chosen, chosen)])

        for rows, absent, covariance in self.inputs.gaps(reading.missing):
            slope = self.weights[starts + 1 + absent] * np.isin(1 + absent, plain)
            spread[rows] += slope @ covariance @ slope.T

        # Copies of a curve share its errors, which therefore do not average out.
        of_curves = reading.curve_variance[:, :, curves] @ (self.copies * self.weights[: self.copies.size] ** 2)[curves]
        mean = design.scores(self.weights[chosen]) @ basis.T
        if 0 in plain:
            mean += self.shift
        return Scores(mean, basis @ spread @ basis.T + of_curves[:, None] * np.eye(self.shift.size))


def fit_dependent(cases: Cases, columns: tuple[Column, ...], method: str, prior: Floats | None) -> Dependent:
    inputs = fit_inputs(columns, cases.features)
    values, _ = inputs.read(columns, cases.features)
    fold = deal(cases.class_index, _FOLDS, seed=0, groups=cases.groups)
    curves, held_out = zip(*(_cross_fitted(column, cases, fold, method) for column in columns), strict=True)
    log_shares = np.stack(held_out, axis=2)
    copies = _copies(log_shares.reshape(-1, len(columns)))
    # Beside indicators, a curve learned without a fold would only betray that fold's labels.
    log_shares *= [not is_told_in_full(column) for column in columns]
    # The cases of one sample are alike, so they are left out together.
    validation = fold if cases.groups is not None and fold.max() > 0 else None

    def fit_with(pairs: Integers, steps: Integers) -> tuple[Design, Fit]:
        design = _design(log_shares, values, pairs)
        free = design.shared.shape[1]
        plain_kind = np.repeat([INTERCEPT, _VALUE, _PAIR], [1, values.shape[1], len(pairs)])
        kind = np.r_[np.full(len(columns), _CURVE), np.tile(plain_kind, free)]
        scale = np.r_[_CURVE_SCALE * copies, np.tile(_copies(design.plain), free)]
        return design, fit_ridge(design, cases.class_index, kind, scale, validation, steps)

    pairs = np.zeros((0, 2), int)
    design, fit = fit_with(pairs, np.zeros(_PAIR + 1, int))
    for _ in range(_ROUNDS_OF_PAIRS):
        residuals, curvature = slopes(design.scores(fit.weights), cases.class_index)
        found = telling_pairs(values, inputs.owner, pairs, residuals, curvature)
        if not found.size:
            break
        design, richer = fit_with(np.r_[pairs, found], fit.steps)
        # A pair was picked for fitting these cases, so it must gain more than chance would.
        if richer.loss > fit.loss - len(found):
            break
        pairs, fit = np.r_[pairs, found], richer

    shift = np.zeros(len(cases.classes)) if prior is None else np.log(prior * cases.sizes.sum() / cases.sizes)
    return Dependent(curves, copies, inputs, pairs, fit.weights, fit.covariance, shift)


def size_notes(cases: Cases, columns: tuple[Column, ...]) -> tuple[str, ...]:
    """A warning, if the model would be too large to fit."""
    classes = len(cases.classes)
    weights = len(columns) + (len(wanted_inputs(columns, cases.features)) + 1) * (classes - 1)
    if weights <= _MOST_WEIGHTS:
        return ()
    words = (
        f"Dependence between the features is ignored, because {len(columns):,} features and {classes:,} classes would "
        f"need {weights:,} weights, and the limit is {_MOST_WEIGHTS:,}. If features are correlated, their evidence is "
        "counted twice and the probabilities are too sure. Use fewer features to allow for it."
    )
    return (warning(words, "dependence"),)


def _cross_fitted(column: Column, cases: Cases, fold: Integers, method: str) -> tuple[Curve, Floats]:
    """The feature's curve, and each case's log-shares from a curve that never saw it."""
    values = cases.features[column.name]
    counts = count(column, values, cases.class_index, fold)
    total = counts.sum(axis=0)
    place, missing = column.locate(values, hold_ends=True)
    without = np.array([_clipped(fit_curve(column, total - held, method)).log_share for held in counts])
    return _clipped(fit_curve(column, total, method)), np.where(missing[:, None], 0.0, without[fold, place])


def _clipped(curve: Curve) -> Curve:
    return replace(curve, log_share=np.clip(curve.log_share, -_MOST_LOG_SHARE, _MOST_LOG_SHARE))


def _design(log_shares: Floats, values: Floats, pairs: Integers) -> Design:
    shared = contrasts(log_shares.shape[1]).T @ log_shares
    return Design(shared, np.column_stack([np.ones(len(values)), values, products(values, pairs)]))


def _copies(values: Floats) -> Floats:
    """How many columns say what each one does. With penalties in proportion, repeating a column changes nothing."""
    return (correlations(values) ** _COPY_POWER).sum(axis=0)
