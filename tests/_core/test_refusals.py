"""Input of the wrong kind or shape is refused in words that name the cause, and the argument to blame."""

import datetime as dt

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import propest as pe

VALUES = np.sqrt(np.arange(1.0, 41))
DATES = pd.date_range("2021-03-01", periods=40)
LABELS = np.arange(40) % 2
TWINS = [pe.trial_pdf("histogram(1,2)", "twin"), pe.trial_pdf("histogram(2,1)", "twin")]
# The words, the argument and the call.
REFUSALS = [
    ("must be real numbers", "successes", lambda: pe.interval(np.array([1j]), 5)),
    ("must be a single number", "confidence", lambda: pe.interval(1, 5, confidence=[0.9, 0.95])),
    ("one histogram, or a batch", "counts", lambda: pe.proportions(np.ones((2, 2, 2)))),
    ("one label, or a list", "success", lambda: pe.tabulate(["a", "b"], success=[["a"]])),
    ("must be a pair", "bounds", lambda: pe.histogram(VALUES, bounds=(1, 2, 3))),
    ("got 3 and 3", "bounds", lambda: pe.histogram(VALUES, bounds=(3, 3))),
    ("The values are numbers", "bounds", lambda: pe.histogram(VALUES, bounds=("2021-03-01", None))),
    ("too few distinct values", "bounds", lambda: pe.histogram(VALUES, bounds=(VALUES[-1], None))),
    ("A date has no logarithm", "log", lambda: pe.histogram(DATES, log=True)),
    ("needs values above 0; got 0", "log", lambda: pe.histogram(VALUES - 1, log=True)),
    ("must be a single column", "values", lambda: pe.histogram(VALUES.reshape(2, 20))),
    ("must all be of one kind", "values", lambda: pe.histogram([dt.date(2021, 3, 1), dt.time(8)])),
    ("one more edge than counts", "edges", lambda: pe.Histogram([1, 2], [0, 1])),
    ("unequal widths, from 1 to 4", "counts", lambda: pe.Histogram([1, 2], [0, 1, 5]).require_even_bins()),
    ("floor belongs to", "floor", lambda: pe.optimize_prior(10, floor=0.9)),
    ("must be a series", "y", lambda: pe.smooth(np.ones((2, 2, 40)))),
    ("Tuning takes one histogram", "counts", lambda: pe.tune(np.ones((2, 40)))),
    ("201 groups", "by", lambda: pe.denoise_groups(np.sqrt(np.arange(2010)), np.arange(2010) // 10)),
    ("not all empty", "pdf", lambda: pe.trial_pdf("histogram(0,0)")),
    ("Freeze the distribution", "pdf", lambda: pe.trial_pdf(stats.gamma)),
    ("has arrays for parameters", "pdf", lambda: pe.trial_pdf(stats.gamma([2, 3]))),
    ("got 1 and 1", "bounds", lambda: pe.trial_pdf("normal").between(1, 1)),
    ("at least one of the pdfs", "pdfs", lambda: pe.compare([], [10], ["wilson"])),
    ("Two pdfs are named 'twin'", "pdfs", lambda: pe.compare(TWINS, [10], ["wilson"])),
    ("some are missing", "groups", lambda: pe.fit_classifier(VALUES, LABELS, groups=[None, *range(39)])),
]


@pytest.mark.parametrize(("words", "argument", "call"), REFUSALS, ids=[words for words, _, _ in REFUSALS])
def test_a_refusal_names_its_cause(words, argument, call):
    with pytest.raises(pe.InputError, match=words) as refusal:
        call()
    assert refusal.value.argument == argument
