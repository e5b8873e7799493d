"""One proportion: a sentence for a report, and how truly each method covers at this N near this p."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

import propest as pe
from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.estimate import Estimate
from propest.contrasts.registry import Alternative
from propest.intervals.registry import BINOMIAL_METHODS
from propest.models.core.report import Report
from propest.models.core.shown_code import python_lines
from propest.models.estimate import advice
from propest.models.estimate.advice import level, percent
from propest.models.estimate.source import Subset

# Coverage is exact at each of so many values of p. The two ends are dropped, since at p = 0 it says nothing.
_PLACES = 400
# "Near this p" is this method's two-sided interval, so that all methods are judged on the same stretch.
_NEARBY_METHOD = "clopper-pearson"
_NEARBY_CONFIDENCE = 0.95
# Beyond this N the method would take longer than all the others together, so it is computed only if it is chosen.
_SLOW_BEYOND = {"discrete": 2000}


@dataclass(frozen=True, eq=False, kw_only=True)
class OneProportion(Report):
    """``methods`` has a row for each method, with the highest of the lowest coverages first."""

    found: Estimate[float, int]
    alternative: str
    p: Floats
    coverage: Floats
    methods: pd.DataFrame
    reason: str
    verdict: str
    cautions: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class _Trial:
    """One method's answer, and its coverage nearby."""

    found: Estimate[float, int]
    coverage: Floats


def one_proportion(
    subset: Subset, successes: int, trials: int, method: str, confidence: float, alternative: Alternative
) -> OneProportion:
    n, total, source_code = _count(subset, successes, trials)
    name = advice.method_name(method, alternative)
    nearby = pe.interval(n, total, _NEARBY_METHOD, _NEARBY_CONFIDENCE)
    p = np.linspace(nearby.lower, nearby.upper, _PLACES + 2)[1:-1]

    tried = {}
    left_out = []
    for each, entry in BINOMIAL_METHODS.items():
        if each != name and total > _SLOW_BEYOND.get(each, total):
            left_out.append(f"{entry.label} is slow at this N, and is left out unless you choose it.")
            continue
        try:
            found = pe.interval(n, total, each, confidence, alternative=alternative)
            tried[each] = _Trial(found, pe.coverage(total, p, each, confidence, alternative=alternative))
        except InputError as error:
            if each == name:
                raise InputError(str(error), "method") from None
            left_out.append(f"{entry.label} is left out: {error}")

    chosen = tried[name]
    methods = _ranked(tried)
    arguments = f"{name!r}, {confidence}, alternative={alternative!r}"
    code = python_lines(
        *source_code,
        f"result = pe.interval(n, N, {arguments})",
        f"nearby = pe.interval(n, N, {_NEARBY_METHOD!r}, {_NEARBY_CONFIDENCE})",
        f"p = np.linspace(nearby.lower, nearby.upper, {_PLACES + 2})[1:-1]",
        f"covered = pe.coverage(N, p, {arguments})",
        "print(result, covered.mean(), covered.min())",
        numpy=True,
    )
    return OneProportion(
        caption=_sentence(subset, chosen.found, alternative),
        table=methods.copy,
        code=code,
        notes=(*subset.tally.other_notes, *left_out),
        cautions=(*chosen.found.notes, *subset.tally.cautions),
        found=chosen.found,
        alternative=alternative,
        p=p,
        coverage=chosen.coverage,
        methods=methods,
        reason=advice.reason(alternative),
        verdict=_verdict(chosen, nearby),
    )


def _count(subset: Subset, successes: int, trials: int) -> tuple[int, int, tuple[str, ...]]:
    """n, N, and the code that defines them."""
    counts = subset.tally.tabulation
    if counts is None:
        return successes, trials, (f"n, N = {successes}, {trials}",)
    place = subset.place
    line = f"n, N = counts.successes[{place}], counts.trials[{place}]"
    return int(counts.successes[place]), int(counts.trials[place]), (*subset.tally.code, line)


def _ranked(tried: dict[str, _Trial]) -> pd.DataFrame:
    rows = [
        {
            "method": name,
            "label": BINOMIAL_METHODS[name].label,
            "source": BINOMIAL_METHODS[name].source,
            "successes": trial.found.counts,
            "trials": trial.found.trials,
            "estimate": trial.found.estimate,
            "lower": trial.found.lower,
            "upper": trial.found.upper,
            "mean_coverage": trial.coverage.mean(),
            "lowest_coverage": trial.coverage.min(),
        }
        for name, trial in tried.items()
    ]
    order = ["lowest_coverage", "mean_coverage"]
    return pd.DataFrame(rows).sort_values(order, ascending=False, kind="stable", ignore_index=True)


def _sentence(subset: Subset, found: Estimate[float, int], alternative: str) -> str:
    share = float(found.counts / found.trials)
    reach = {"greater": share - found.lower, "less": found.upper - share}
    decimals = advice.decimals_for(reach.get(alternative, found.upper - found.lower))
    lower = percent(found.lower, decimals)
    upper = percent(found.upper, decimals)
    claim = {
        "two-sided": f"{level(found.confidence)} confidence interval {lower} to {upper}",
        "greater": f"one-sided {level(found.confidence)} lower confidence bound {lower}",
        "less": f"one-sided {level(found.confidence)} upper confidence bound {upper}",
    }[alternative]
    if percent(found.estimate, decimals) != percent(share, decimals):
        claim = f"estimate with the prior {percent(found.estimate, decimals)}, {claim}"

    of_what = "" if subset.tally.tabulation is None else f" of {subset.tally.outcome}{subset.among}"
    entry = BINOMIAL_METHODS[found.method]
    return (
        f"The proportion{of_what} was {percent(share, decimals)} ({found.counts:,} of {found.trials:,}; {claim}; "
        f"{entry.label} method, {entry.source})."
    )


def _verdict(chosen: _Trial, nearby: Estimate[float, int]) -> str:
    found = chosen.found
    decimals = advice.decimals_for(nearby.upper - nearby.lower)
    digits = advice.decimals_for(1 - found.confidence)
    return (
        f"At N = {found.trials:,}, for a true proportion from {percent(nearby.lower, decimals)} to "
        f"{percent(nearby.upper, decimals)}, {BINOMIAL_METHODS[found.method].label} holds the truth "
        f"{percent(chosen.coverage.mean(), digits)} of the time on average, "
        f"and {percent(chosen.coverage.min(), digits)} at the lowest point drawn."
    )
