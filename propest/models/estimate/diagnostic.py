"""A diagnostic test: how well it does, and what a result means at a given prevalence."""

from contextlib import suppress
from dataclasses import dataclass
from typing import ClassVar

import param

from propest import analyses
from propest._core import limits
from propest._core.errors import InputError
from propest._core.notes import distinct
from propest.analyses import Tally
from propest.analyses.answers.diagnostic import chosen_labels, guess_warning, labels_for
from propest.analyses.answers.diagnostic_words import CREDIT, Crowd, diagnostic_sentence, natural_frequencies
from propest.designs.diagnostic import Diagnostic, diagnostic
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Values
from propest.models.core.report import Report
from propest.models.core.shown_code import call, python_lines
from propest.models.core.view import Guide, View
from propest.models.estimate.counting import EXAMPLE_TEST, Counting, from_line, on_lines
from propest.models.estimate.offers import Offer
from propest.models.estimate.shared import Data, implied_by_counts

TYPED_RESULTS = ("true_positives", "false_negatives", "false_positives", "true_negatives")
MEANINGS = ("positive", "condition")

# In the example, calling oneself a Democrat is a test of how one votes.
_EXAMPLE_MEANINGS = {"positive": ["Strong Democrat", "Weak Democrat", "Leans Democrat"], "condition": ["Clinton"]}
_RAREST = 1e-9


def _count(default: int, label: str, doc: str) -> param.Integer[int]:
    return param.Integer(default, bounds=(0, limits.TRIALS), label=label, doc=doc)


@dataclass(frozen=True, eq=False, kw_only=True)
class Diagnosis(Report):
    found: Diagnostic
    crowd: Crowd | None


class DiagnosticView(View):
    key = "diagnostic"
    title = "Diagnostic test"
    guide = Guide(
        text="""
            Sensitivity is the share of cases with the condition that test positive, and specificity the share of the
            others that test negative. The chance that a result is right, its predictive value, also depends on how
            common the condition is, and the curves show this with their confidence intervals (CI) as bands. The dots
            are a crowd that takes the test at the chosen prevalence: compare its true positives with its false ones.
            The curves assume that the test works as well elsewhere as it did in this sample.
        """,
        formula="""
            likelihood ratio of a positive result = sensitivity / (1 − specificity)
            odds of the condition after a result = odds before it × that result's likelihood ratio
        """,
        source="""
            This goes beyond the paper. The limits are those of Wilson (1927) for the proportions, and of Koopman (1984)
            for the likelihood ratios and the curves.
        """,
    )
    column_settings = MEANINGS
    resets: ClassVar = {"column": ("positive",), "second_column": ("condition",), "merge": MEANINGS, "wide": MEANINGS}

    true_positives = _count(90, "True positives", "They have the condition, and tested positive.")
    false_negatives = _count(10, "False negatives", "They have the condition, but tested negative.")
    false_positives = _count(45, "False positives", "They are free of the condition, but tested positive.")
    true_negatives = _count(855, "True negatives", "They are free of the condition, and tested negative.")
    positive = param.String(label="Counts as positive", doc="One result of the test, or several.")
    condition = param.String(label="Means the condition", doc="The labels of the truth that the test should find.")
    prevalence = param.Number(
        0.05,
        bounds=(_RAREST, 1),
        inclusive_bounds=(True, False),
        softbounds=(0.001, 0.99),
        step=0.001,
        label="Prevalence",
        doc="The share with the condition among those who will be tested: 0.05 is 5%.",
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[Diagnosis] = Output(model, diagnosis)

    def implied(self, values: Values) -> Values:
        return implied_by_counts(values, TYPED_RESULTS, view=self.key)

    def unused(self) -> set[str]:
        return set(MEANINGS) if self.model.part(Data).is_typed else {*TYPED_RESULTS, "success", "trials_column"}


def diagnosis(
    counting: Counting | None,
    source: str,
    column: str,
    second_column: str,
    positive: str,
    condition: str,
    true_positives: int,
    false_negatives: int,
    false_positives: int,
    true_negatives: int,
    prevalence: float,
    confidence: float,
) -> Diagnosis:
    if counting is None:
        return _typed((true_positives, false_negatives, false_positives, true_negatives), prevalence, confidence)
    tally = _tally(counting)
    positives = _named(tally, source, "positive", positive)
    conditions = _named(tally, source, "condition", condition)
    found = analyses.diagnostic(
        tally, positive=positives, condition=conditions, prevalence=prevalence, confidence=confidence
    )
    meanings = {"positive": list(map(str, found.positive)), "condition": list(map(str, found.condition))}
    code = call("pe.analyses.diagnostic", "table", "roles", **meanings, prevalence=prevalence, confidence=confidence)
    is_guessed = not (column and second_column) and source != "election"
    return Diagnosis(
        caption=found.sentence,
        table=found.to_frame,
        code=python_lines(*counting.code, f"found = {code}", "print(found)", "print(found.to_frame())"),
        notes=distinct([guess_warning(tally)] if is_guessed else [], found.notes, counting.loaded.notes, [CREDIT]),
        counted=found.counted,
        found=found.result,
        crowd=natural_frequencies(found.result),
    )


def meaning_offers(counting: Counting | None, source: str, positive: str, condition: str) -> dict[str, Offer]:
    """The labels of each of the two columns, and those that are in use."""
    if counting is None or counting.labels is None or not counting.labels.roles.second:
        return {}
    tally = counting.labels
    found = {}
    for setting, text in zip(MEANINGS, (positive, condition), strict=True):
        chosen = on_lines(_named(tally, source, setting, text))
        with suppress(InputError):  # The view says what is wrong.
            chosen = chosen or on_lines(chosen_labels(tally, setting, None)[0])
        found[setting] = Offer(list(dict.fromkeys([*on_lines(labels_for(tally, setting)), *chosen])), chosen)
    return found


def _tally(counting: Counting) -> Tally:
    if counting.refusal is not None and counting.refusal.argument == "second" and not counting.roles.column("second"):
        raise InputError("Choose the column of the test's results, and another that holds the truth.", "second")
    return counting.tally


def _named(tally: Tally, source: str, setting: str, text: str) -> list[str]:
    if text:
        return [from_line(line) for line in text.split("\n") if line]
    role = "answer" if setting == "positive" else "second"
    is_as_in_example = source == "election" and tally.roles.column(role) == EXAMPLE_TEST.column(role)
    return _EXAMPLE_MEANINGS[setting] if is_as_in_example else []


def _typed(counts: tuple[int, int, int, int], prevalence: float, confidence: float) -> Diagnosis:
    found = diagnostic(*counts, prevalence, confidence)
    code = call("pe.diagnostic", *map(str, counts), prevalence=prevalence, confidence=confidence)
    return Diagnosis(
        caption=diagnostic_sentence(found),
        table=found.to_frame,
        code=python_lines(f"found = {code}", "print(found)"),
        notes=(*found.notes, CREDIT),
        found=found,
        crowd=natural_frequencies(found),
    )
