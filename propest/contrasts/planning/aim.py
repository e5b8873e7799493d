"""What a study can be planned for: a figure of N, and the words for it."""

from collections.abc import Callable
from dataclasses import dataclass

from propest._core import checks
from propest._core.checks import Floats, Integers
from propest._core.errors import InputError
from propest._core.notes import warning
from propest.contrasts.method import ContrastMethod
from propest.contrasts.planning.result import Goal
from propest.contrasts.planning.search import Problem
from propest.intervals.method import BinomialMethod
from propest.intervals.shortfall import is_error_prone

MOST_ALLOCATION = 100
# Up to these N, trying every one takes a fraction of a second.
_EXHAUSTIVE_CLOSED_FORM = 5000
EXHAUSTIVE = 300
# How many neighbours of a crossing are all tried.
LEAST_NEIGHBOURS, MOST_NEIGHBOURS = 50, 1000
# The bisection, the small sizes and the sample beyond the neighbours.
_OTHER_SIZES = 130
# The normal formula is never so far out at a large N.
HOPELESS = 1.5


@dataclass(frozen=True)
class Aim:
    """``claim`` completes a sentence that starts with the sample size, given the figure reached there.

    ``notes`` gives what a reader should know about the method at that size.
    """

    goal: Goal
    problem: Problem
    method: str
    claim: Callable[[float], str]
    notes: Callable[[int], list[str]]
    # A rough estimate of the work, where it can be long.
    seconds: float = 0.0
    # N₂/N₁, if there are two groups.
    allocation: float | None = None
    # For a width, the chance at each N that a study's interval is no wider.
    assurance: Callable[[Integers], Floats] | None = None


def inside_unit(value: float, name: str) -> float:
    number = checks.single(value, name)
    checks.require(number, (number > 0) & (number < 1), name, "between 0 and 1, such as 0.8 for 80%")
    return float(number)


def both_proportions(p: float | None, p2: float | None, purpose: str) -> tuple[float, float]:
    if p is None or p2 is None:
        raise InputError(f"A plan for {purpose} needs both groups' proportions, p and p2.", "p" if p is None else "p2")
    return checks.number_between(p, "p", 0, 1), checks.number_between(p2, "p2", 0, 1)


def percent(share: float) -> str:
    return f"{100 * share:.6g}%"


def points(difference: float) -> str:
    number = f"{100 * difference:.6g}"
    return "1 percentage point" if number == "1" else f"{number} percentage points"


def chance_in_words(chance: float) -> str:
    """Rounding must not promise certainty."""
    return "over 99.9%" if chance > 0.999 else f"{chance:.1%}"


def cited(method: BinomialMethod | ContrastMethod) -> str:
    """A source that names the method says it all."""
    if method.source.startswith(method.label):
        return method.source
    return f"{method.label}; {method.source}" if method.source else method.label


def exhaustive(method: BinomialMethod) -> int:
    return _EXHAUSTIVE_CLOSED_FORM if method.closed_form else EXHAUSTIVE


def sizes_tried(problem: Problem) -> int:
    """Roughly, in a large study."""
    return 2 * problem.neighbours + _OTHER_SIZES


def error_note(words: str, error_rate: float, confidence: float) -> str:
    """A remark on how often the method errs, which becomes a warning if that is far too often."""
    if not is_error_prone(error_rate, confidence):
        return words
    advice = "That is far from what the method claims, so do not rely on this plan; choose another method."
    return warning(f"{words} {advice}", "low-coverage")
