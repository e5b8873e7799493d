"""Limits that hold at every sample size at once: the p at which Robbins's (1970) beta mixture is below 1/α."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from propest._core import checks
from propest._core.checks import Floats, Pair
from propest._core.errors import InputError
from propest._core.notes import Note
from propest._core.pickling import Picklable
from propest._core.wording import level
from propest.binomial.mixture_limits import ODDS, lower_places
from propest.binomial.normal import normal_quantile
from propest.intervals.closed_form import wilson
from propest.intervals.method import BinomialMethod, Figures

ANYTIME = "anytime"
LABEL = "Anytime"
SOURCE = "Robbins, 1970"
ANYTIME_OPTION = {"Anytime, for repeated looks": ANYTIME}
ONE_SIDED_NOTE = (
    "An Anytime bound is the limit of the two-sided interval at the same confidence. Its risk does not divide evenly "
    "between the sides, so a closer bound would carry no guarantee."
)

# This many planned trials for each unit of κ make the 95% limits about as narrow as they can be at the planned size.
_TRIALS_A_STRENGTH = 8


@dataclass(frozen=True)
class Anytime(Picklable):
    """Limits that hold at every sample size at once, so that one may look, and stop, at any time.

    It is a method for `interval`, `contrast` and their coverage. A result names it as ``"anytime(planned=1000)"``,
    and that name serves as a method too.

    Parameters
    ----------
    planned : int
        The sample size, of each group, near which the limits are to be tightest. They are valid at any other size too.
        Choose it before seeing the data, and keep it from look to look.

    See Also
    --------
    coverage_over_looks : What repeated looks do to any method.

    References
    ----------
    Robbins (1970).

    Examples
    --------
    >>> import propest as pe
    >>> found = pe.interval(30, 100, pe.Anytime(planned=1000))
    >>> round(found.lower, 3), round(found.upper, 3)
    (0.152, 0.491)
    """

    planned: int

    def __post_init__(self) -> None:
        object.__setattr__(self, "planned", checks.whole_number(self.planned, "planned", 1))


def anytime_name(planned: int) -> str:
    return f"{ANYTIME}(planned={planned})"


def strength_for(planned: int) -> float:
    return planned / _TRIALS_A_STRENGTH


def threshold_for(confidence: float) -> float:
    """log 1/α."""
    return -math.log1p(-confidence)


def planned_size(method: object) -> int | None:
    """That of an `Anytime`, or of its name. Any other method has none."""
    if isinstance(method, Anytime):
        return method.planned
    word, _, rest = str(method).lower().replace(" ", "").partition("(")
    if word != ANYTIME:
        return None
    if not rest.endswith(")"):
        raise InputError("The anytime method needs a planned sample size, as in Anytime(planned=1000).", "planned")
    return checks.whole_number(rest.removeprefix("planned=").removesuffix(")"), "planned", 1)


def with_planned(method: str, planned: int) -> str:
    """The full name of a method that was chosen from a list, where the planned size is a setting of its own."""
    return anytime_name(planned) if method == ANYTIME else method


def price_note(planned: int, confidence: float, groups: int) -> Note:
    """By the normal approximation, which depends neither on the counts nor on the measure."""
    log_spread = groups * math.log1p(_TRIALS_A_STRENGTH)
    reach = math.sqrt((1 + 1 / _TRIALS_A_STRENGTH) * (log_spread + 2 * threshold_for(confidence)))
    words = (
        "Anytime limits hold however often you look, and whenever you stop, if the planned size was chosen beforehand. "
        f"At that size, {planned:,}{' in each group' if groups > 1 else ''}, the {level(confidence)} interval is about "
        f"{reach / normal_quantile(confidence):.2f} times as wide as that of a single look."
    )
    return Note(words, kind=ANYTIME)


def width_notes(what: str, widths: Floats, single_widths: Floats, single_method: str) -> list[Note]:
    """How much wider these very intervals are, where both are finite."""
    comparable = np.isfinite(widths) & np.isfinite(single_widths) & (single_widths > 0)
    if not comparable.any():
        return []
    ratios = widths[comparable] / single_widths[comparable]
    times = " to ".join(dict.fromkeys(f"{ratio:.2f}" for ratio in (ratios.min(), ratios.max())))
    return [Note(f"Here {what} is {times} times as wide as a single look's {single_method} interval.", kind=ANYTIME)]


@dataclass(frozen=True, kw_only=True)
class _AnytimeMethod(BinomialMethod):
    planned: int

    def for_counts(self, n: Floats, trials: Floats, confidence: float, bins: int) -> Figures:
        figures = super().for_counts(n, trials, confidence, bins)
        lower, upper = wilson(n, trials, confidence, bins)
        here = width_notes("the two-sided interval", figures.upper - figures.lower, upper - lower, "Wilson")
        return figures._replace(notes=(*figures.notes, price_note(self.planned, confidence, groups=1), *here))


def anytime_method(planned: int) -> BinomialMethod:
    def limits(n: Floats, trials: Floats, confidence: float, bins: int) -> Pair:
        successes, failures = np.broadcast_arrays(n, trials - n)
        x, y = successes.astype(np.float64).ravel(), failures.astype(np.float64).ravel()
        how = strength_for(planned), threshold_for(confidence)
        lower = special.expit(lower_places(ODDS, x, y, x, y, *how))
        upper = special.expit(-lower_places(ODDS, y, x, y, x, *how))
        return lower.reshape(successes.shape), upper.reshape(successes.shape)

    return _AnytimeMethod(
        name=anytime_name(planned),
        label=LABEL,
        source=SOURCE,
        limits=limits,
        microseconds_a_limit=5,
        halves_risk=False,
        planned=planned,
    )
