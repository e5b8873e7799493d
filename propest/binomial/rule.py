"""What a sum over outcomes needs to know about an interval."""

from collections.abc import Callable
from dataclasses import dataclass

from propest._core.checks import Floats, Pair

# Takes n, N, the confidence ξ and the number of bins b. N is an array like n, or a single value.
Formula = Callable[[Floats, Floats, float, int], Pair]


@dataclass(frozen=True, kw_only=True)
class LimitRule:
    """The limits for each outcome, and the short cuts that a sum over them may take.

    Attributes
    ----------
    limits : callable
        Gives the lower and the upper limits from ``(n, trials, confidence, bins)``.
    monotone : bool
        Both limits rise with n, so the outcomes that cover a p form one run.
    smooth : bool
        The limits vary smoothly with n, so a wide sum may skip outcomes.
    """

    limits: Formula
    monotone: bool = True
    smooth: bool = True
