"""The settings of the Two groups view."""

import param

from propest._core import limits
from propest.contrasts.registry import DEFAULT, MEASURES, methods_for
from propest.models.core import settings

TYPED_GROUPS = ("successes1", "trials1", "successes2", "trials2")
TYPED_PAIRS = ("both", "only_first", "only_second", "neither")

_DESIGNS = {"Separate groups": "independent", "Pairs: the same cases twice": "paired"}
_REACHES = {"Near the observed result": "near", "All proportions": "all"}


def method_options(measure: str, paired: bool) -> dict[str, str]:
    return {method.label: name for name, method in methods_for(measure, paired).items()}


def _every_method() -> dict[str, str]:
    """By name, since a method's label can differ from one measure to the next."""
    names = (name for paired in (False, True) for measure in MEASURES for name in methods_for(measure, paired))
    return {name: name for name in names}


def _count(default: int, label: str, doc: str, least: int = 0) -> param.Integer[int]:
    return param.Integer(default, bounds=(least, limits.TRIALS), label=label, doc=doc)


class TwoGroupSettings(param.Parameterized):
    design = settings.choice(_DESIGNS, "Design", "Pairs are before and after, or two tests of the same cases.")
    group1 = param.String(label="Group 1", doc="The group of interest, such as the treated.")
    group2 = param.String(label="Group 2", doc="The group that it is compared with.")
    second_column = param.String(label="Second answers", doc="The column with each case's other answer.")

    successes1 = _count(56, "Successes in group 1", "How many had the outcome.")
    trials1 = _count(70, "Size of group 1", "How many were observed.", least=1)
    successes2 = _count(48, "Successes in group 2", "How many had the outcome.")
    trials2 = _count(80, "Size of group 2", "How many were observed.", least=1)

    both = _count(20, "Success both times", "Pairs whose two answers are both a success.")
    only_first = _count(12, "Success only the first time", "Pairs with a success, and then none.")
    only_second = _count(2, "Success only the second time", "Pairs with no success, and then one.")
    neither = _count(16, "Success neither time", "Pairs without a success.")

    measure = settings.choice(
        {label: name for name, label in MEASURES.items()}, "Main measure", "It leads the sentence, and is mapped."
    )
    contrast_method = settings.choice(_every_method(), "Method", "How the interval is computed.", DEFAULT)
    map_reach = settings.choice(_REACHES, "The map shows", "Which true proportions the map of coverage spans.")
