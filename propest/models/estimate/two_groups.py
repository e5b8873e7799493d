"""Two groups or pairs: the comparison in words, and how its interval truly covers."""

from dataclasses import dataclass
from typing import ClassVar

import param

from propest._core import limits
from propest._core.errors import InputError
from propest.contrasts.registry import DEFAULT, MEASURES, methods_for
from propest.intervals.anytime import ANYTIME
from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Values
from propest.models.core.report import Report
from propest.models.core.view import Guide, View
from propest.models.estimate.comparison import Comparison, comparison, typed_cells
from propest.models.estimate.counting import DESIGN_SETTINGS, NONE
from propest.models.estimate.designed_comparison import DesignedComparison
from propest.models.estimate.one import TYPED_COUNTS
from propest.models.estimate.roles import ColumnRoles
from propest.models.estimate.shared import Data, implied_by_counts
from propest.models.estimate.two_groups_map import CoverageMap, coverage_map, map_cost

TYPED_GROUPS = ("successes1", "trials1", "successes2", "trials2")
TYPED_PAIRS = ("both", "only_first", "only_second", "neither")

_REACHES = {"Near the observed result": "near", "All proportions": "all"}


def method_options(measure: str, paired: bool) -> dict[str, str]:
    return {method.label: name for name, method in methods_for(measure, paired).items()}


def _every_method() -> dict[str, str]:
    """By name, since a method's label can differ from one measure to the next."""
    names = (name for paired in (False, True) for measure in MEASURES for name in methods_for(measure, paired))
    return {name: name for name in (*names, ANYTIME)}


def _count(default: int, label: str, doc: str, least: int = 0) -> param.Integer[int]:
    return param.Integer(default, bounds=(least, limits.TRIALS), label=label, doc=doc)


@dataclass(frozen=True, eq=False, kw_only=True)
class TwoGroups(Report):
    """Without a ``map``, the ``verdict`` says why there is none."""

    found: Comparison | DesignedComparison
    map: CoverageMap | None
    verdict: str


class TwoGroupsView(View):
    key = "two"
    title = "Two groups"
    guide = Guide(
        text="""
            The bars show two proportions with their mid-P confidence intervals (CI), and then their difference, their
            ratio and their odds ratio. An interval that leaves out the dashed line of no difference is evidence that
            the proportions differ, even if their own bars overlap. The p-value is the chance of a gap at least this
            large if they were truly equal. The map shows how often the interval would hold the truth at your sample
            sizes, and the table what other methods give; with weights, clusters or strata, the result stands instead
            beside the one that ignores them.
        """,
        formula="""
            difference = p₁ − p₂, and ratio = p₁/p₂, for the groups' proportions p₁ and p₂
            odds ratio = [p₁/(1 − p₁)] / [p₂/(1 − p₂)]
            for pairs, odds ratio = successes only the first time / only the second time
        """,
        source="""
            This goes beyond the paper, which compares no groups. The default method is the skewness-corrected score
            interval (Laud, 2017), and strata are combined as by Mantel and Haenszel (1959).
        """,
    )
    settings_for: ClassVar = {"method": ("contrast_method",)}

    successes1 = _count(56, "Successes in group 1", "How many had the outcome.")
    trials1 = _count(70, "Size of group 1", "How many were observed.", least=1)
    successes2 = _count(48, "Successes in group 2", "How many had the outcome.")
    trials2 = _count(80, "Size of group 2", "How many were observed.", least=1)

    both = _count(20, "Success both times", "Pairs whose two answers are both a success.")
    only_first = _count(12, "Success only the first time", "Pairs with a success, and then none.")
    only_second = _count(2, "Success only the second time", "Pairs with no success, and then one.")
    neither = _count(16, "Success neither time", "Pairs without a success.")

    measure = settings.choice(
        {label: name for name, label in MEASURES.items()}, "Main measure", "It leads the sentence and the pictures."
    )
    contrast_method = settings.choice(_every_method(), "Method", "How the interval is computed.", DEFAULT)
    map_reach = settings.choice(_REACHES, "The map shows", "Which true proportions the map of coverage spans.")

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.typed_cells = Output(model, typed_cells)
        self.comparison = Output(model, comparison)
        self.coverage_map = Output(model, coverage_map, map_cost, optional=True)
        self.output: Output[TwoGroups] = Output(model, two_groups)
        self._has_seen: list[int] | None = None
        model.watch(self._note_counts, ["view", *TYPED_GROUPS])

    def _one_proportion(self) -> list[int]:
        return [getattr(self.model, name) for name in TYPED_COUNTS]

    def _note_counts(self, *events: param.parameterized.Event) -> None:
        if self.model.view == self.key or events[0].name != "view":
            self._has_seen = self._one_proportion()

    def along_with(self, name: str, value: object) -> Values:
        """The counts of One proportion become group 1, unless the groups were set or looked at since."""
        counts = self._one_proportion()
        is_opened = (name, value) == ("view", self.key) and self.model.part(Data).is_typed
        return dict(zip(TYPED_GROUPS[:2], counts, strict=True)) if is_opened and counts != self._has_seen else {}

    def implied(self, values: Values) -> Values:
        groups = implied_by_counts(values, TYPED_GROUPS, view=self.key, design="independent")
        return groups or implied_by_counts(values, TYPED_PAIRS, view=self.key, design="paired")

    def unused(self) -> set[str]:
        idle = self._unused_by_the_data()
        is_anytime = self.contrast_method == ANYTIME and "contrast_method" not in idle
        return {*idle, "map_reach" if is_anytime else "planned"}

    def _unused_by_the_data(self) -> set[str]:
        if not self.model.part(Data).is_typed:
            has_design = any(getattr(self.model, name) not in ("", NONE) for name in DESIGN_SETTINGS)
            return {*TYPED_GROUPS, *TYPED_PAIRS, *(("contrast_method", "map_reach") if has_design else ())}
        return set(TYPED_GROUPS if self.model.part(ColumnRoles).is_paired else TYPED_PAIRS)


def two_groups(comparison: Comparison | DesignedComparison, coverage_map: CoverageMap | InputError) -> TwoGroups:
    """A map that is out of reach does not take the comparison with it."""
    if isinstance(coverage_map, InputError):
        drawn, verdict = None, f"There is no map of coverage. {coverage_map}"
    else:
        drawn, verdict = coverage_map, coverage_map.grid.caption
    return TwoGroups(
        caption=comparison.caption,
        table=comparison.table,
        code=drawn.grid.code if drawn else comparison.code,
        notes=(*drawn.notes, *comparison.notes) if drawn else comparison.notes,
        counted=comparison.counted,
        found=comparison,
        map=drawn,
        verdict=verdict,
    )
