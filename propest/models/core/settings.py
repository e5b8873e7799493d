"""Settings that several pages have. ``softbounds`` are where a slider ends; what lies beyond can be typed."""

from collections.abc import Mapping

import param

from propest._core import limits
from propest.binomial.posterior import LARGEST_ALPHA0, SMALLEST_ALPHA0
from propest.intervals.registry import STARTS
from propest.smoothing.goofy.settings import SHORTEST_WINDOW

# Few enough for a browser's number field to hold each exactly.
_SEEDS = 2**31


def choice(
    options: Mapping[str, str], label: str | None = None, doc: str | None = None, default: str | None = None
) -> param.Parameter[str]:
    """One of ``options``, which lead from label to value; the first, unless a default is given.

    To a type checker, the value of a bare `param.Selector` could be anything.
    """
    chosen = next(iter(options.values())) if default is None else default
    return param.Selector(objects=dict(options), default=chosen, label=label, doc=doc)


def confidence() -> param.Number[float]:
    return param.Number(
        0.95,
        bounds=(0, 1),
        inclusive_bounds=(False, False),
        softbounds=(0.5, 0.995),
        step=0.005,
        label="Confidence level",
        doc="How often an interval claims to hold the truth.",
    )


def seed() -> param.Integer[int]:
    return param.Integer(1, bounds=(0, _SEEDS), label="Random seed", doc="The same seed gives the same random draws.")


def next_seed(current: int) -> int:
    return (current + 1) % _SEEDS


def trials(
    default: int, label: str, doc: str, least: int = 1, most: int = limits.TRIALS, top: int = 10_000
) -> param.Integer[int]:
    """``top`` is where the slider ends. It is logarithmic, so it cannot start at 0."""
    return param.Integer(default, bounds=(least, most), softbounds=(max(least, 1), top), label=label, doc=doc)


def planned() -> param.Integer[int]:
    doc = "Anytime limits are tightest near this N, of each group. Choose it before you look at the data."
    return trials(1000, "Planned sample size", doc, top=100_000)


def alpha0(default: float = 2.0) -> param.Number[float]:
    return param.Number(
        default,
        bounds=(SMALLEST_ALPHA0, LARGEST_ALPHA0),
        softbounds=(0.01, 5),
        step=0.01,
        label="Prior strength α₀",
        doc="The imaginary count added to each bin: ½ is Jeffreys' prior, 1 the uniform one.",
    )


def prior_bins() -> param.Integer[int]:
    doc = "2 is success or failure. With b bins, Bayesian methods pull toward 1/b."
    return param.Integer(2, bounds=(2, limits.BINS), softbounds=(2, 200), label="Number of bins", doc=doc)


def p_range() -> param.Range[tuple[float, float]]:
    doc = "The true proportions p that count."
    return param.Range((0.0, 1.0), bounds=(0, 1), softbounds=(0, 1), step=0.005, label="Range of proportions", doc=doc)


def histogram_bins() -> param.Integer[int]:
    doc = "Rounded data get fewer bins where more would leave a comb."
    return param.Integer(
        100, bounds=(SHORTEST_WINDOW, limits.BINS), softbounds=(10, 300), label="Number of bins", doc=doc
    )


def cycles() -> param.Integer[int]:
    return param.Integer(
        2, bounds=(1, limits.CYCLES), softbounds=(1, 6), label="Smoothing cycles", doc="How many times to smooth."
    )


def start() -> param.Parameter[str]:
    options = {method.label: name for name, method in STARTS.items()}
    return choice(options, label="Estimate to smooth", doc="The raw estimate that smoothing starts from.")
