"""Results in words for a report. A column's name can be anything, so it is quoted and never inflected."""

import math
from collections.abc import Hashable, Iterable, Sequence

from propest._core import wording
from propest._core.estimate import Estimate
from propest._core.wording import level, percent
from propest.analyses.answers.design_estimates import DESIGN_METHODS
from propest.analyses.answers.roles import DESIGN_ROLES, HEADINGS, Roles
from propest.analyses.answers.tally import Tally
from propest.contrasts.registry import MEASURES, find_method
from propest.contrasts.result import Contrast
from propest.intervals.anytime import anytime_method, planned_size
from propest.intervals.registry import METHODS

# For counts that come with no table.
OCCURRED = "the outcome occurred"


def quoted(labels: Iterable[Hashable]) -> str:
    return " or ".join(f"“{label}”" for label in labels)


def subject(column: str) -> str:
    """Such as ``“vote”``, or ``the answer to “Do you cycle?”``."""
    return f"the answer to “{column}”" if "?" in column else f"“{column}”"


def outcome(tally: Tally) -> str:
    """What is true of a success, such as ``“vote” was “Clinton”``."""
    column = str(tally.roles.answer)
    if tally.layout == "trials":
        return f"the outcome was “{column}”"
    if tally.layout == "headings":
        return f"the outcome was {quoted(tally.success)}"
    if tally.layout == "tick" and tally.success_basis == "obvious":
        return f"“{column}” was ticked"
    verb = "included" if tally.layout == "choices" else "was"
    return f"{subject(column)} {verb} {quoted(tally.success)}"


def where(tally: Tally, group: Hashable, again: bool = False) -> str:
    """Such as ``where “party” was “Independent”``."""
    column = str(tally.roles.group)
    if column == HEADINGS:
        return f"under “{group}”"
    return f"where {'it' if again else subject(column)} was “{group}”"


def capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]


def share(successes: int, trials: int, unit: str = "") -> str:
    """Such as ``70.3% of cases (26 of 37)``."""
    of_what = f" of {unit}" if unit else ""
    return f"{percent(successes / trials)}{of_what} ({successes:,} of {trials:,})"


def decimals_of(found: Estimate[float, int]) -> int:
    observed = float(found.counts / found.trials)
    reach = {"greater": observed - found.lower, "less": found.upper - observed}
    return wording.decimals_for(reach.get(found.alternative, found.upper - found.lower))


def proportion_sentence(found: Estimate[float, int], clause: str = OCCURRED) -> str:
    observed = float(found.counts / found.trials)
    decimals = decimals_of(found)
    claim = _claim(found, decimals)
    if percent(found.estimate, decimals) != percent(observed, decimals):
        claim = f"estimate with the prior {percent(found.estimate, decimals)}, {claim}"
    return (
        f"{capitalised(clause)} in {percent(observed, decimals)} of cases ({found.counts:,} of {found.trials:,}; "
        f"{claim}). {method_credit(found.method)}"
    )


def designed_sentence(found: Estimate[float, int], design_effect: float, clause: str, roles: Roles) -> str:
    """A weighted share is not that of the cases, so their successes are not given beside it."""
    decimals = designed_decimals(found)
    stated = percent(found.estimate, decimals)
    if roles.column("weights"):
        amount = f"an estimated {stated} of the population (weighted, from {wording.counted(int(found.trials), 'case')}"
    else:
        amount = f"{stated} of cases ({found.counts:,} of {found.trials:,}"
    return (
        f"{capitalised(clause)} in {amount}; {_claim(found, decimals)}; {effect_in_words(design_effect)}). "
        f"{design_credit(found.method, roles)}"
    )


def designed_decimals(found: Estimate[float, int]) -> int:
    reach = {"greater": found.estimate - found.lower, "less": found.upper - found.estimate}
    return wording.decimals_for(reach.get(found.alternative, found.upper - found.lower))


def effect_in_words(design_effect: float) -> str:
    return f"design effect {wording.ratio(design_effect)}"


def _claim(found: Estimate[float, int], decimals: int) -> str:
    lower = wording.points(found.lower, decimals)
    upper = wording.points(found.upper, decimals)
    return {
        "two-sided": f"{level(found.confidence)} CI {lower}–{upper}%",
        "greater": f"one-sided {level(found.confidence)} lower bound {lower}%",
        "less": f"one-sided {level(found.confidence)} upper bound {upper}%",
    }[found.alternative]


def design_credit(name: str, roles: Roles) -> str:
    *others, last = (f"the {role} in “{column}”" for role in DESIGN_ROLES if (column := roles.column(role)))
    design = f"{', '.join(others)} and {last}" if others else last
    return f"Method: {DESIGN_METHODS[name].label} ({DESIGN_METHODS[name].source}), allowing for {design}."


def method_credit(name: str) -> str:
    cited = name
    planned = planned_size(name)
    if entry := anytime_method(planned) if planned else METHODS.get(name):
        cited = f"{entry.label} ({entry.source})" if entry.source else entry.label
    return f"Method: {cited}, assuming independent cases."


def contrast_sentence(opening: str, results: Sequence[Contrast]) -> str:
    """Each measure in turn, and then the methods, of which each is cited once."""
    findings = [finding(result) for result in results]
    return " ".join([f"{capitalised(opening)}.", *findings, *disagreement(results), _credit(results)])


def finding(result: Contrast) -> str:
    name = f"The {MEASURES[result.measure].lower()}"
    if math.isnan(result.estimate):
        return f"{name} is undefined for these counts."
    is_difference = result.measure == "difference"
    written = wording.points if is_difference else wording.ratio
    lower = written(float(result.lower))
    upper = written(float(result.upper))
    limits = {
        "two-sided": f"{level(result.confidence)} CI {lower} to {upper}; ",
        "greater": f"{level(result.confidence)} lower bound {lower}; one-sided ",
        "less": f"{level(result.confidence)} upper bound {upper}; one-sided ",
    }[result.alternative]
    unit = " percentage points" if is_difference else ""
    p_value = wording.p_value(float(result.p_value), 1 - result.confidence)
    return f"{name} was {written(float(result.estimate))}{unit} ({limits}{p_value})."


def disagreement(results: Sequence[Contrast]) -> list[str]:
    """Which test each p-value is that of, if one method a measure gives both verdicts."""
    if len({result.measure for result in results}) < len(results):
        return []
    defined = [result for result in results if not math.isnan(result.estimate)]
    if len({bool(result.p_value < 1 - result.confidence) for result in defined}) < 2:
        return []
    tests = [
        f"for the {MEASURES[each.measure].lower()}, {find_method(each.measure, each.method, each.paired).test}"
        for each in defined
    ]
    return [
        f"The measures disagree about significance, since each p-value is that of its own test: {'; '.join(tests)}."
    ]


def _credit(results: Sequence[Contrast]) -> str:
    measures_of: dict[str, list[str]] = {}
    sources_of: dict[str, dict[str, None]] = {}
    for result in results:
        method = find_method(result.measure, result.method, result.paired)
        measures_of.setdefault(method.label, []).append(f"the {MEASURES[result.measure].lower()}")
        sources_of.setdefault(method.label, {})[method.source] = None
    uses = []
    for label, measures in measures_of.items():
        served = f" for {' and '.join(measures)}" if len(measures_of) > 1 else ""
        uses.append(f"{label} ({'; '.join(sources_of[label])}){served}")
    unit = "pairs" if results[0].paired else "cases"
    heading = "Methods" if len(uses) > 1 else "Method"
    return f"{heading}: {'; '.join(uses)}, assuming independent {unit}."
