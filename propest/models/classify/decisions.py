"""The held-out decisions: which were made, whether their probabilities hold, and why one of them was made."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import ClassVar

import numpy as np
import pandas as pd
import param

from propest._core.checks import Integers
from propest._core.progress import Progress
from propest._core.wording import counted
from propest.analyses.classifying.folds import Folds, HeldOut
from propest.models.classify.cases import MOST_CASES, Labelled, on_unused_prior
from propest.models.classify.reasons import Reasons, reasons
from propest.models.classify.reliability import Promise, Reliability, promise, reliability
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import Report, reporting
from propest.models.core.shown_code import keywords
from propest.models.core.view import Guide, View

_MOST_DRAWN = 500
# Wrong decisions are what a visitor looks for, so these many are drawn on top of the even selection.
_MOST_WRONG_DRAWN = 100
# Of the work, what the de-noised fits take. The raw ones, which only the download needs, come after them.
_DENOISED_SHARE = 0.8
_TWO_ROWS = (
    "The download has each {unit} twice: as it is judged here, and as raw histograms judge it. "
    "Its column “histograms” says which."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class Decisions(Report):
    """``rank`` is each one's place in order of probability, from 1. ``drawn`` and ``chosen`` index ``held_out``."""

    held_out: HeldOut
    rank: Integers
    drawn: Integers
    chosen: int
    reliability: Reliability
    promise: Promise
    reasons: Reasons
    classes: tuple[object, ...]
    unit: str
    z: float
    p_crit: float
    with_raw_rows: Callable[[], pd.DataFrame] = field(repr=False)

    def download(self) -> pd.DataFrame:
        return Report.download(replace(self, table=self.with_raw_rows))

    def row_near(self, rank: float, probability: float) -> int:
        """The table's row of the drawn case that is nearest to a click."""
        across = (self.rank[self.drawn] - rank) / self.rank.size
        up = self.held_out.probability[self.drawn] - probability
        nearest = self.drawn[np.argmin(np.hypot(across, up))]
        return int(self.held_out.frame["row"].iloc[nearest])


class DecisionsView(View):
    key = "decisions"
    title = "Decisions"
    guide = Guide(
        text="""
            Each case is held out, which means that it is judged by a classifier that never saw it. The first plot gives
            each case's probability P_o, with a bar of Z standard errors (σ) to either side; where the bar crosses the
            threshold P_crit, the decision is withheld. The second plot checks the probabilities: if they are honest,
            the dots follow the diagonal. The last two show what each measurement added to the evidence for one case,
            and the number of wrong decisions beside the number that the probabilities promised, and the number if no
            case were withheld.
        """,
        formula="""
            withhold the decision if |P_o − P_crit| < Z × σ
            with dependence ignored, odds = prior odds × Π (one class's share / the other's), over the features
        """,
        source="""
            The paper states the rule for withholding in Section 1.1, and discusses classification in Section 5. It
            gives no formulas for the classifier, so those are propest's own.
        """,
    )

    column_settings = ("case",)
    resets: ClassVar = dict.fromkeys(("label", "among", "first", "second", "samples"), ("case",))

    case = param.Integer(
        None, bounds=(1, MOST_CASES), label="Row to explain", doc="Or click a case. Empty: the surest wrong one."
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.decisions: Output[Decisions] = Output(model, decisions)
        self.output = self.decisions

    def choose_at(self, rank: float, probability: float) -> None:
        if self.decisions.result is not None:
            self.case = self.decisions.result.row_near(rank, probability)


def decisions(
    labelled: Labelled, fits: Folds, raw_fits: Folds, z: float, p_crit: float, prior: float | None, case: int | None
) -> Iterator[Progress[Decisions]]:
    share = 1.0 if raw_fits.is_done else _DENOISED_SHARE
    for step in reporting(fits.fitting(), lambda so_far: _describe(labelled, so_far, raw_fits, z, p_crit, prior, case)):
        yield Progress(share * step.done, step.result)
    if share < 1:
        for raw in raw_fits.fitting():
            yield Progress(1 - (1 - share) * (1 - raw.done), step.result)


def _describe(
    labelled: Labelled, fits: Folds, raw_fits: Folds, z: float, p_crit: float, prior: float | None, case: int | None
) -> Decisions:
    training = fits.training
    held_out = fits.held_out(z, p_crit)
    decided = held_out.decided
    kept = promise(held_out.stated[decided], held_out.right[decided])

    came_true = held_out.right
    if len(training.cases.classes) == 2:
        came_true = training.truth[held_out.first] == training.cases.classes[1]

    notes = [*on_unused_prior(training, prior), *fits.classifiers[0].notes, *labelled.notes]
    notes.append(_TWO_ROWS.format(unit=training.unit))
    chosen = _place_of_row(held_out, case)
    if chosen is None:
        chosen = _most_instructive(held_out)
        if case is not None and fits.is_done:
            notes.insert(0, f"No held-out {training.unit} starts in row {case:,}, so another is explained.")

    order = np.argsort(held_out.probability, kind="stable")
    return Decisions(
        caption=_caption(held_out, kept, training.unit, z),
        table=lambda: held_out.frame,
        code=_code(labelled, fits, z, p_crit),
        notes=tuple(dict.fromkeys(notes)),
        counted=training.counted,
        held_out=held_out,
        rank=np.argsort(order) + 1,
        drawn=_drawn(held_out, order, chosen),
        chosen=chosen,
        reliability=reliability(held_out.probability, came_true),
        promise=kept,
        reasons=reasons(fits, held_out, chosen, p_crit),
        classes=training.cases.classes,
        unit=training.unit,
        z=z,
        p_crit=p_crit,
        with_raw_rows=partial(_with_raw_rows, held_out, fits.recipe.method, raw_fits, z, p_crit),
    )


def _with_raw_rows(held_out: HeldOut, method: str, raw_fits: Folds, z: float, p_crit: float) -> pd.DataFrame:
    """Like the others, the raw rows are those of the folds that are fitted so far."""
    frames = [held_out.frame.assign(histograms=method)]
    if raw_fits.classifiers:
        frames.append(raw_fits.held_out(z, p_crit).frame.assign(histograms=raw_fits.recipe.method))
    return pd.concat(frames, ignore_index=True)


def _place_of_row(held_out: HeldOut, row: int | None) -> int | None:
    found = np.flatnonzero(held_out.frame["row"].to_numpy() == row)
    return int(found[0]) if found.size else None


def _most_instructive(held_out: HeldOut) -> int:
    """The surest of the wrong decisions, or without any the least sure of the right ones."""
    wrong = np.flatnonzero(held_out.decided & ~held_out.right)
    if wrong.size:
        return int(wrong[np.argmax(held_out.stated[wrong])])
    return int(np.argmin(np.where(held_out.decided, held_out.stated, np.inf)))


def _drawn(held_out: HeldOut, order: Integers, chosen: int) -> Integers:
    wrong = order[(held_out.decided & ~held_out.right)[order]]
    return np.unique(np.r_[_evenly(order, _MOST_DRAWN), _evenly(wrong, _MOST_WRONG_DRAWN), chosen])


def _evenly(places: Integers, most: int) -> Integers:
    if places.size <= most:
        return places
    return places[np.linspace(0, places.size - 1, most).round().astype(np.int64)]


def _caption(held_out: HeldOut, kept: Promise, unit: str, z: float) -> str:
    opening = f"Of {held_out.right.size:,} held-out {unit}s"
    forced = f"Deciding all gets {np.sum(~held_out.right):,} wrong."
    if not held_out.decided.any():
        return f"{opening}, none is clear enough to decide at caution Z = {z:g}. {forced}"
    verdict = "and the gap is within chance"
    if kept.wrong > kept.most:
        verdict = "so they are too sure"
    elif kept.wrong < kept.fewest:
        verdict = "so they are too cautious"
    return (
        f"{opening}, {counted(int(held_out.decided.sum()), 'is', 'are')} clear enough to decide at caution Z = {z:g}, "
        f"with {kept.wrong:,} wrong. The probabilities promised {kept.promised:,.1f} wrong, {verdict}. "
        f"{forced} Click a {unit} to see why."
    )


def _code(labelled: Labelled, fits: Folds, z: float, p_crit: float) -> str:
    holding_out = keywords({"folds": fits.asked, "seed": fits.seed, "z": z, "p_crit": p_crit})
    return labelled.script(
        f"settings = dict({keywords(vars(fits.recipe))})",
        f"print(pe.analyses.cross_validate(table, **roles, **settings, {holding_out}).to_frame())",
        "# For new cases, fit on all of these. Then call classifier.predict, and classifier.explain to see why.",
        "classifier = pe.analyses.labelled_cases(table, **roles).fit(**settings)",
    )
