"""A test's results against the truth.

At a prevalence π, the odds that a positive result is right are π/(1 − π) · LR₊, and those that a negative one is right
are (1 − π)/π / LR₋. The likelihood ratios' limits are carried through the same formulas.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from propest._core import checks
from propest._core.checks import Floats
from propest._core.notes import Note, warning
from propest._core.pickling import Picklable
from propest._core.plottable import Plottable
from propest._core.wording import percent
from propest.contrasts.estimates import contrast
from propest.intervals.estimates import interval

# Each is a field of `Diagnostic`.
INDICATORS = {
    "sensitivity": "Sensitivity",
    "specificity": "Specificity",
    "lr_positive": "Likelihood ratio of a positive result",
    "lr_negative": "Likelihood ratio of a negative result",
    "ppv": "Positive predictive value",
    "npv": "Negative predictive value",
}
# The kind of the note that says at which prevalence the predictive values hold.
PREVALENCE = "prevalence"


@dataclass(frozen=True)
class Indicator(Picklable):
    """One figure with its confidence limits. Where the counts say nothing, it is NaN, and they hold every value."""

    estimate: float
    lower: float
    upper: float


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Diagnostic(Plottable):
    """How well a test tells the cases that have a condition from those that do not.

    Attributes
    ----------
    sensitivity, specificity
        The share of positive results among the cases with the condition, and of negative ones among the others.
        These and the next four each have ``estimate``, ``lower`` and ``upper``.
    lr_positive, lr_negative
        The factor by which a positive or a negative result multiplies the odds of the condition.
    ppv, npv
        The chance that a positive or a negative result is right.
    prevalence : float or None
        The one that was stated. With None, ``ppv`` and ``npv`` are those of the sample.
    counts : tuple of int
        The true positives, false negatives, false positives and true negatives.
    confidence : float
    notes : tuple of str
        What a reader should know before trusting these figures.
    """

    sensitivity: Indicator
    specificity: Indicator
    lr_positive: Indicator
    lr_negative: Indicator
    ppv: Indicator
    npv: Indicator
    prevalence: float | None
    counts: tuple[int, int, int, int]
    confidence: float
    notes: tuple[str, ...] = ()

    @property
    def sample_prevalence(self) -> float:
        return sum(self.counts[:2]) / sum(self.counts)

    def predictive_values(self, prevalence: ArrayLike) -> pd.DataFrame:
        """A row for each prevalence, with ``ppv`` and ``npv``, and their limits as ``ppv_lower`` and so on."""
        shares = _checked_prevalence(checks.as_floats(prevalence, "prevalence")).ravel()
        odds = shares / (1 - shares)
        positive, negative = self.lr_positive, self.lr_negative
        with np.errstate(divide="ignore", over="ignore"):  # A ratio of 0 or infinity gives a chance of 0 or 1.
            chances = {
                "ppv": 1 / (1 + 1 / (odds * positive.estimate)),
                "ppv_lower": 1 / (1 + 1 / (odds * positive.lower)),
                "ppv_upper": 1 / (1 + 1 / (odds * positive.upper)),
                "npv": 1 / (1 + odds * negative.estimate),
                "npv_lower": 1 / (1 + odds * negative.upper),
                "npv_upper": 1 / (1 + odds * negative.lower),
            }
        return pd.DataFrame({"prevalence": shares, **chances})

    def to_frame(self) -> pd.DataFrame:
        """A row for each figure. The predictive values are the sample's, and then those at any stated prevalence."""
        in_sample = _sample_predictive_values(self.counts, self.confidence)
        rows = [(name, np.nan, getattr(self, name)) for name in INDICATORS if name not in in_sample]
        rows += [(f"sample_{name}", self.sample_prevalence, figure) for name, figure in in_sample.items()]
        if self.prevalence is not None:
            rows += [(name, self.prevalence, getattr(self, name)) for name in in_sample]
        return pd.DataFrame([{"measure": name, **vars(figure), "prevalence": at} for name, at, figure in rows])

    def __repr__(self) -> str:
        table = self.to_frame().to_string(index=False, na_rep="")
        notes = (f"Note: {note}" for note in self.notes)
        return "\n".join([f"Diagnostic({100 * self.confidence:.10g}%)", table, *notes])


def diagnostic(
    tp: int, fn: int, fp: int, tn: int, prevalence: float | None = None, confidence: float = 0.95
) -> Diagnostic:
    """Estimate a test's sensitivity, specificity, likelihood ratios and predictive values.

    Parameters
    ----------
    tp, fn : int
        The cases with the condition that tested positive, and those that tested negative.
    fp, tn : int
        The cases without it that tested positive, and those that tested negative.
    prevalence : float, optional
        The share with the condition where the test will be used. By default the predictive values are the sample's.
    confidence : float

    Returns
    -------
    Diagnostic
        Proportions have Wilson's limits. Likelihood ratios have Koopman's, from which those of the predictive values
        at a stated prevalence follow.

    References
    ----------
    Wilson (1927); Koopman (1984).

    Examples
    --------
    >>> import propest as pe
    >>> result = pe.diagnostic(90, 10, 45, 855, prevalence=0.01)
    >>> round(result.sensitivity.estimate, 2), round(result.ppv.estimate, 3)
    (0.9, 0.154)
    """
    level = checks.confidence_level(confidence)
    given = {"tp": tp, "fn": fn, "fp": fp, "tn": tn}
    tp, fn, fp, tn = (checks.whole_number(count, name) for name, count in given.items())
    counts = tp, fn, fp, tn
    checks.whole_number(sum(counts), "the number of cases", 1)
    in_sample = _sample_predictive_values(counts, level)
    found = Diagnostic(
        sensitivity=_share(tp, tp + fn, level),
        specificity=_share(tn, fp + tn, level),
        lr_positive=_ratio(tp, tp + fn, fp, fp + tn, level),
        lr_negative=_ratio(fn, tp + fn, tn, fp + tn, level),
        ppv=in_sample["ppv"],
        npv=in_sample["npv"],
        prevalence=None,
        counts=counts,
        confidence=level,
        notes=tuple(_count_notes(*counts)),
    )
    if prevalence is None:
        words = (
            f"The predictive values hold at the sample's prevalence, {percent(found.sample_prevalence)}. If the cases "
            "were chosen by their condition, or the test will be used elsewhere, state the prevalence there."
        )
        return replace(found, notes=(*found.notes, Note(words, kind=PREVALENCE)))
    row = found.predictive_values(checks.single(prevalence, "prevalence")).iloc[0]
    ppv, npv = (Indicator(*row[[name, f"{name}_lower", f"{name}_upper"]].tolist()) for name in in_sample)
    return replace(found, ppv=ppv, npv=npv, prevalence=float(row.prevalence))


def _checked_prevalence(shares: Floats) -> Floats:
    checks.require(shares, (shares > 0) & (shares < 1), "prevalence", "between 0 and 1, such as 0.02 for 2%")
    return shares


def _sample_predictive_values(counts: tuple[int, int, int, int], confidence: float) -> dict[str, Indicator]:
    tp, fn, fp, tn = counts
    return {"ppv": _share(tp, tp + fp, confidence), "npv": _share(tn, tn + fn, confidence)}


def _share(count: int, trials: int, confidence: float) -> Indicator:
    if not trials:
        return Indicator(np.nan, 0.0, 1.0)
    found = interval(count, trials, "wilson", confidence)
    return Indicator(count / trials, found.lower, found.upper)


def _ratio(count1: int, trials1: int, count2: int, trials2: int, confidence: float) -> Indicator:
    if not (trials1 and trials2):
        return Indicator(np.nan, 0.0, np.inf)
    found = contrast(count1, trials1, count2, trials2, "ratio", "koopman", confidence)
    return Indicator(found.estimate, found.lower, found.upper)


def _count_notes(tp: int, fn: int, fp: int, tn: int) -> list[str]:
    empty_margins = {
        "No case has the condition, so the sensitivity and the likelihood ratios are": tp + fn,
        "Every case has the condition, so the specificity and the likelihood ratios are": fp + tn,
        "No result is positive, so the predictive value and the likelihood ratio of a positive one are": tp + fp,
        "No result is negative, so the predictive value and the likelihood ratio of a negative one are": fn + tn,
    }
    if undefined := [
        warning(f"{words} undefined.", "undefined") for words, cases in empty_margins.items() if not cases
    ]:
        return list(undefined)
    notes: list[str] = []
    cells = {"true positives": tp, "false negatives": fn, "false positives": fp, "true negatives": tn}
    if empty := [name for name, count in cells.items() if not count]:
        words = (
            f"There are no {' and no '.join(empty)}, so some estimates are 0, 100% or infinite. "
            "A larger study may well find some: report the limits."
        )
        notes.append(warning(words, "zero-count"))
    if tp * tn < fn * fp:
        words = "A positive result is commoner without the condition than with it. Check what counts as positive."
        notes.append(warning(words, "reversed"))
    return notes
