"""Every measure and method for two groups and for pairs. One entry here puts a method everywhere."""

from functools import partial

from propest._core import checks
from propest._core.errors import InputError
from propest._core.estimate import ALTERNATIVES, Alternative
from propest.contrasts import closed_form
from propest.contrasts.anytime import anytime_contrast
from propest.contrasts.closed_form import Hybrid, LogNormal, Normal
from propest.contrasts.inverted import Conditional, PairedConditional, Score
from propest.contrasts.measures import Measure
from propest.contrasts.method import ContrastMethod
from propest.intervals.anytime import Anytime, planned_size

DEFAULT = "scas"
MEASURES = {"difference": "Difference", "ratio": "Ratio", "odds-ratio": "Odds ratio"}

_MEASURE_ALIASES = {
    "diff": "difference",
    "risk-difference": "difference",
    "risk-ratio": "ratio",
    "relative-risk": "ratio",
}
METHOD_ALIASES = {"mn": "miettinen-nurminen", "newcomb": "newcombe", "katz": "log", "woolf": "logit"}
# The conditional test sums over some √N tables for each trial value.
_MOST_CONDITIONAL_TRIALS = 10**8

_DIFFERENCE, _RATIO, _ODDS_RATIO = (Measure(name, paired=False) for name in MEASURES)
_PAIRED_DIFFERENCE, _PAIRED_RATIO, _PAIRED_ODDS_RATIO = (Measure(name, paired=True) for name in MEASURES)

# Methods that share one of these tests give the same p-value.
_PEARSON = "Pearson's chi-squared test"
_MCNEMAR = "McNemar's test"

_scas = partial(
    Score,
    name="scas",
    label="Skewness-corrected score",
    source="Laud, 2017",
    test="the skewness-corrected N − 1 chi-squared test",
    inflated=True,
    skewed=True,
)
_paired_scas = partial(_scas, source="Laud, 2025", test=f"{_MCNEMAR} with the N − 1 correction")
_miettinen_nurminen = partial(
    Score,
    name="miettinen-nurminen",
    label="Miettinen-Nurminen",
    source="Miettinen and Nurminen, 1985",
    test="the N − 1 chi-squared test",
    inflated=True,
)
_wald = partial(Normal, name="wald", label="Wald", source="Wald, 1943", test="the Wald test of the difference")
_newcombe = partial(
    Hybrid, name="newcombe", label="Newcombe", source="Newcombe, 1998b", test="the test implied by Newcombe's interval"
)
_KOOPMAN = Score(measure=_RATIO, name="koopman", label="Koopman", source="Koopman, 1984", test=_PEARSON)

_ENTRIES: tuple[ContrastMethod, ...] = (
    _scas(measure=_DIFFERENCE),
    _miettinen_nurminen(measure=_DIFFERENCE),
    Score(measure=_DIFFERENCE, name="mee", label="Mee", source="Mee, 1984", test=_PEARSON),
    _newcombe(measure=_DIFFERENCE, formula=closed_form.newcombe),
    _newcombe(
        measure=_DIFFERENCE,
        name="newcombe-cc",
        label="Newcombe, continuity-corrected",
        test="the test implied by Newcombe's continuity-corrected interval",
        formula=closed_form.newcombe_cc,
    ),
    Normal(
        measure=_DIFFERENCE,
        name="agresti-caffo",
        label="Agresti-Caffo",
        source="Agresti and Caffo, 2000",
        test="the Wald test with a success and a failure added to each group",
        added=(1, 1, 1, 1),
    ),
    _wald(measure=_DIFFERENCE),
    _scas(measure=_RATIO),
    _miettinen_nurminen(measure=_RATIO),
    _KOOPMAN,
    LogNormal(
        measure=_RATIO,
        name="log",
        label="Log",
        source="Katz et al., 1978",
        test="the Wald test of the log ratio",
        stand_in=_KOOPMAN,
    ),
    _scas(measure=_ODDS_RATIO),
    _miettinen_nurminen(measure=_ODDS_RATIO),
    Conditional(
        measure=_ODDS_RATIO,
        name="exact",
        label="Exact conditional",
        source="Cornfield, 1956",
        test="Fisher's exact test with equal tails",
        most_trials=_MOST_CONDITIONAL_TRIALS,
        microseconds_a_root_of_trials=0.1,
    ),
    LogNormal(
        measure=_ODDS_RATIO,
        name="logit",
        label="Logit",
        source="Woolf, 1955",
        test="the Wald test of the log odds ratio",
        stand_in=_miettinen_nurminen(measure=_ODDS_RATIO),
    ),
    _paired_scas(measure=_PAIRED_DIFFERENCE),
    Score(measure=_PAIRED_DIFFERENCE, name="tango", label="Tango", source="Tango, 1998", test=_MCNEMAR),
    _newcombe(
        measure=_PAIRED_DIFFERENCE,
        source="Newcombe, 1998c",
        formula=closed_form.paired_newcombe,
        splits_concordant=True,
    ),
    Normal(
        measure=_PAIRED_DIFFERENCE,
        name="bonett-price",
        label="Bonett-Price",
        source="Bonett and Price, 2012",
        test="the Wald test with a discordant pair of each kind added",
        added=(0, 1, 1, 0),
    ),
    _wald(measure=_PAIRED_DIFFERENCE),
    _paired_scas(measure=_PAIRED_RATIO, splits_concordant=True),
    Score(
        measure=_PAIRED_RATIO,
        name="tang",
        label="Tang",
        source="Tang, Tang and Chan, 2003",
        test=_MCNEMAR,
        splits_concordant=True,
    ),
    Hybrid(
        measure=_PAIRED_RATIO,
        name="bonett-price",
        label="Bonett-Price",
        source="Bonett and Price, 2006",
        test="the test implied by Bonett and Price's interval for the ratio",
        formula=closed_form.paired_bonett_price_ratio,
        splits_concordant=True,
    ),
    _paired_scas(measure=_PAIRED_ODDS_RATIO),
    Score(measure=_PAIRED_ODDS_RATIO, name="wilson", label="Wilson", source="Wilson, 1927", test=_MCNEMAR),
    PairedConditional(
        measure=_PAIRED_ODDS_RATIO,
        name="exact",
        label="Exact conditional",
        source="Clopper and Pearson, 1934",
        test="McNemar's exact test",
    ),
)


def methods_for(measure: str, paired: bool = False) -> dict[str, ContrastMethod]:
    """The methods of one measure by name, the recommended one first."""
    wanted = Measure(checks.choice(measure, MEASURES, "measure", _MEASURE_ALIASES), paired)
    return {entry.name: entry for entry in _ENTRIES if entry.measure == wanted}


def find_method(measure: str, method: str | Anytime, paired: bool = False) -> ContrastMethod:
    methods = methods_for(measure, paired)
    if planned := planned_size(method):
        return anytime_contrast(planned, single_look=methods[DEFAULT])
    return methods[checks.choice(method, methods, "method", METHOD_ALIASES)]


def checked_level(confidence: float, alternative: str) -> tuple[float, Alternative]:
    level = checks.confidence_level(confidence)
    side = checks.choice(alternative, ALTERNATIVES, "alternative")
    if side != "two-sided" and level <= 0.5:
        raise InputError(f"confidence must be above 0.5 for a one-sided bound; got {level:g}.", "confidence")
    return level, side
