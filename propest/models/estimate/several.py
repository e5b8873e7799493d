"""Several groups: whether they differ at all, along their order, and in pairs."""

from dataclasses import dataclass
from typing import ClassVar

import param

from propest import analyses
from propest._core.notes import distinct
from propest.analyses.answers.group_scores import Scoring
from propest.analyses.answers.several_groups import comparison_sentence, scored_comparison
from propest.contrasts.registry import DEFAULT
from propest.designs.group_comparison import GroupComparison
from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Values
from propest.models.core.report import Report
from propest.models.core.shown_code import call, python_lines
from propest.models.core.view import Guide, View
from propest.models.estimate.counting import Counting
from propest.models.estimate.shared import Data
from propest.models.estimate.typed_groups import typed_groups, typed_scores

_OWN = "own"
_TRENDS = {"If the labels have an order": "auto", "In the order listed": "listed", "By my scores": _OWN, "Off": "none"}


@dataclass(frozen=True, eq=False, kw_only=True)
class Several(Report):
    found: GroupComparison


class SeveralView(View):
    key = "several"
    title = "Several groups"
    guide = Guide(
        text="""
            The sentence says whether the groups differ by more than chance would make them. Each square is one pair,
            and it is coloured if that pair still differs after allowing for the number of pairs, since among many some
            would differ by luck. A grey square does not show that two groups are equal, only that these data cannot
            tell them apart. Where the groups have an order, a second plot shows the straight trend that is tested.
        """,
        formula="""
            χ² = Σ (n − Np)² / [Np(1 − p)], for n successes among a group's N cases, and the pooled proportion p
            of m pairs, the smallest p-value is multiplied by m, the next by m − 1, and so on
        """,
        source="""
            This goes beyond the paper, which compares no groups. The trend is that of Cochran (1954) and Armitage
            (1955), and the adjustment that of Holm (1979).
        """,
    )
    column_settings = ("trend", "scores")
    resets: ClassVar = {"by": column_settings}
    settings_for: ClassVar = {"labels": ("counts",)}

    trend = settings.choice(
        _TRENDS, "Test a trend", "Labels have an order if they are numbers, ranges or a known scale."
    )
    scores = param.String(label="Scores", doc="A number for each group in the order listed, such as 0 10 50.")

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[Several] = Output(model, several)

    def implied(self, values: Values) -> Values:
        return {"trend": _OWN} if values.get("scores") and "trend" not in values else {}

    def unused(self) -> set[str]:
        unused = set() if self.trend == _OWN else {"scores"}
        return unused if self.model.part(Data).is_typed else unused | {"counts"}


def several(counting: Counting | None, counts: str, trend: str, scores: str, confidence: float) -> Several:
    if counting is None:
        return _typed(counts, trend, scores, confidence)
    tally = counting.tally
    scoring = typed_scores(scores, tally.tabulation.groups) if trend == _OWN else trend
    found = analyses.several_groups(tally, scores=scoring, confidence=confidence)
    code = call("pe.analyses.several_groups", "table", "roles", scores=scoring, confidence=confidence)
    return Several(
        caption=found.sentence,
        table=found.to_frame,
        code=python_lines(*counting.code, f"found = {code}", "print(found)", "print(found.to_frame())"),
        notes=distinct(found.notes, counting.loaded.notes),
        counted=found.counted,
        found=found.result,
    )


def _typed(counts: str, trend: str, scores: str, confidence: float) -> Several:
    typed = typed_groups(counts)
    scoring: Scoring = typed_scores(scores, typed.labels) if trend == _OWN else typed.scoring(trend)
    found = scored_comparison(typed.successes, typed.trials, typed.labels, scoring, DEFAULT, confidence)
    used = None if found.scores is None else found.scores.tolist()
    how = {"scores": used, "labels": typed.labels, "confidence": confidence}
    code = call("pe.compare_groups", str(typed.successes), str(typed.trials), **how)
    return Several(
        caption=comparison_sentence(found),
        table=found.to_frame,
        code=python_lines(f"found = {code}", "print(found)"),
        notes=found.notes,
        found=found,
    )
