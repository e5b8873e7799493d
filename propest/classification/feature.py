"""What one feature says about the class: the logarithm of each class's share of each bin, and its variance (σ/p)²."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from propest._core.checks import Flags, Floats, Integers, Pair
from propest._core.estimate import Estimate
from propest._core.pickling import Picklable
from propest.binomial.posterior import Bayes
from propest.classification.columns import REACH_PARTS, UNSEEN, Column, fit_column, is_identifier
from propest.intervals.estimates import proportions
from propest.smoothing.auto.estimate import fit_automatically
from propest.smoothing.denoise import denoise
from propest.smoothing.registry import DENOISERS

if TYPE_CHECKING:
    import pandas as pd

# The method that leaves the histograms as they are.
RAW = "raw"
# The variance of the logarithm of a proportion of which nothing is known: ψ′(1).
IGNORANCE = np.pi**2 / 6
# In counts. It keeps an extrapolated tail from giving overwhelming odds.
_LEAST_COUNT = 0.01
# σ/p stands for the σ of ln p only while it is small, and grows without bound in an empty tail. It is cut off here.
_MOST_RELATIVE_SIGMA = 2.0


@dataclass(frozen=True, eq=False)
class Curve(Picklable):
    """A row for each bin and a column for each class. Only differences between the classes' ``log_share`` count."""

    column: Column
    log_share: Floats
    variance: Floats

    def weigh(self, values: "pd.Series", hold_ends: bool = False) -> Pair:
        """Each value's log-shares and variances. A missing value adds nothing; an unseen one adds only doubt."""
        place, missing = self.column.locate(values, hold_ends)
        unseen = (place == UNSEEN)[:, None]
        log_share = np.where(unseen, 0.0, self.log_share[place])
        variance = np.where(unseen, IGNORANCE, self.variance[place])
        log_share[missing] = 0.0
        variance[missing] = 0.0
        return log_share, variance


@dataclass(frozen=True, eq=False)
class Feature:
    """A feature's histograms, for showing. ``shares`` has a row for each class."""

    edges: Floats | None
    categories: tuple[str, ...] | None
    shares: Estimate


def usable_columns(
    frame: "pd.DataFrame", class_index: Integers | Flags, bins: int | None
) -> tuple[tuple[Column, ...], tuple[str, ...]]:
    """The columns that can be used, and a note on each of the others."""
    columns = []
    notes = []
    for name, values in frame.items():
        outcome: Column | str
        # Numbers that were given as the only feature are meant as one.
        is_meant = frame.shape[1] == 1 and values.dtype.kind in "iuf"
        if is_identifier(values) and not is_meant:
            outcome = "it looks like an identifier, with a value of its own for each case"
        else:
            outcome = fit_column(values, class_index.astype(int), bins)
        if isinstance(outcome, Column):
            columns.append(outcome)
        else:
            notes.append(f"The feature {name!r} is not used: {outcome}.")
    return tuple(columns), tuple(notes)


def fit_features(
    frame: "pd.DataFrame", class_index: Integers | Flags, method: str, bins: int | None
) -> tuple[dict[Hashable, Feature], tuple[str, ...]]:
    """The histograms of the features that can be used, by name, and a note on each of the others."""
    columns, notes = usable_columns(frame, class_index, bins)
    fitted = {}
    for column in columns:
        counts = count(column, frame[column.name], class_index.astype(int))[0]
        is_smoothed = method != RAW and column.is_smooth
        shares = _denoised_shares(counts, method) if is_smoothed else _raw_shares(counts)
        fitted[column.name] = Feature(column.edges, column.categories, shares)
    return fitted, notes


def count(column: Column, values: "pd.Series", class_index: Integers, fold: Integers | None = None) -> Integers:
    """The cases in each fold, class and bin."""
    place, missing = column.locate(values, hold_ends=True)
    present = ~missing & (place != UNSEEN)
    if fold is None:
        fold = np.zeros_like(class_index)
    counts = np.zeros((fold.max() + 1, class_index.max() + 1, column.size), np.int64)
    np.add.at(counts, (fold[present], class_index[present], place[present]), 1)
    return counts


def fit_curve(column: Column, counts: Integers, method: str) -> Curve:
    """``counts`` has a row for each class. A bin with no case near it says nothing."""
    sizes = counts.sum(axis=1, keepdims=True)
    if sizes.min() == 0:  # A fold can hold all the values that a class has.
        return Curve(column, np.zeros(counts.T.shape), np.full(counts.T.shape, IGNORANCE))

    is_smoothed = method != RAW and column.is_smooth
    estimate, sigma = _shares(counts, method if is_smoothed else RAW)
    reach = max(column.size // REACH_PARTS, 1) if is_smoothed else 0
    # The floor under the shares is a guess, and comes with the most doubt that a share can have.
    floor = _LEAST_COUNT / sizes if is_smoothed else 0.0
    share = estimate + floor
    share_variance = sigma**2 + (_MOST_RELATIVE_SIGMA * floor) ** 2
    variance = np.minimum(share_variance / share**2, _MOST_RELATIVE_SIGMA**2)
    log_share = np.log(share)
    log_share -= log_share.mean(axis=0)

    supported = np.convolve(counts.sum(axis=0), np.ones(2 * reach + 1), "same") > 0
    return Curve(column, np.where(supported, log_share, 0.0).T, np.where(supported, variance, IGNORANCE).T)


def _shares(counts: Integers, method: str) -> Pair:
    if method == "auto":
        # Lumps in a population are shared by its classes or average out over its cases, so they are left out of σ.
        fit = fit_automatically(counts.astype(float), allow_for_lumps=False)
        totals = fit.mean.sum(axis=1, keepdims=True)
        return fit.mean / totals, fit.sigma / totals
    shares = _raw_shares(counts) if method == RAW else _denoised_shares(counts, method)
    return shares.estimate, shares.sigma


def _denoised_shares(counts: Integers, method: str) -> Estimate:
    # Of the bands that a method may offer, the bootstrap is the one that holds at any settings.
    if "band" in DENOISERS[method].takes:
        return denoise(counts, method, band="bootstrap")
    return denoise(counts, method)


def _raw_shares(counts: Integers) -> Estimate:
    """The uniform prior, with its weight shared out by class size. The smaller class would else be flattened more."""
    sizes = counts.sum(axis=1)
    alphas = sizes / sizes.mean()
    classes = [proportions(row, Bayes(alpha)) for row, alpha in zip(counts, alphas, strict=True)]
    return replace(
        classes[0],
        estimate=np.array([each.estimate for each in classes]),
        sigma=np.array([each.sigma for each in classes]),
        lower=np.array([each.lower for each in classes]),
        upper=np.array([each.upper for each in classes]),
        counts=counts,
        trials=sizes[:, None],
    )
