"""What caution costs: how many decisions are made as Z moves, and how many of them are wrong, raw and de-noised."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from propest._core.progress import Progress
from propest.analyses.classifying.folds import Folds
from propest.analyses.classifying.trade_off import TradeOff, trade_off, trade_off_table
from propest.models.classify.cases import Labelled, on_unused_prior
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import Report
from propest.models.core.shown_code import keywords
from propest.models.core.view import Guide, View


@dataclass(frozen=True, eq=False, kw_only=True)
class Caution(Report):
    """``trade_offs`` is of the raw histograms and then, once they are fitted, of the de-noised ones."""

    trade_offs: tuple[TradeOff, ...]


class CautionView(View):
    key = "caution"
    title = "Cost of caution"
    guide = Guide(
        text="""
            A classifier can avoid mistakes by declining to decide its doubtful cases. The caution Z is how many
            standard errors (σ) a case's probability must lie from the threshold, so raising it moves you to the left
            along a curve, and the large dots mark your setting. One curve is for a classifier built on raw histograms,
            and the other for one built on de-noised histograms. Lower and further to the right is better: more cases
            decided, and fewer of them wrong.
        """,
        formula="""
            decide if |P_o − P_crit| ≥ Z × σ, for the probability P_o and the threshold P_crit
            error = wrong decisions / decisions made
        """,
        source="The rule is from the paper's Section 1.1. The paper has no such plot.",
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.caution: Output[Caution] = Output(model, caution)
        self.output = self.caution


def caution(
    labelled: Labelled, raw_fits: Folds, fits: Folds, z: float, p_crit: float, prior: float | None
) -> Iterator[Progress[Caution]]:
    """A curve is drawn when all its folds are in, so that the two are of the same cases."""
    holding_out = keywords({"folds": fits.asked, "seed": fits.seed, "p_crit": p_crit})
    code = labelled.script(
        f"settings = dict({keywords(vars(fits.recipe))})",
        f"print(pe.analyses.cross_validate(table, **roles, **settings, {holding_out}).cost_of_caution())",
    )

    def report(found: dict[str, TradeOff]) -> Caution:
        caption = _caption(list(found.values()), labelled.training.unit, z)
        return Caution(
            caption=caption,
            table=partial(trade_off_table, dict(found)),
            code=code,
            notes=(*on_unused_prior(labelled.training, prior), *labelled.notes),
            counted=labelled.training.counted,
            trade_offs=tuple(found.values()),
        )

    both = (raw_fits, fits)
    found: dict[str, TradeOff] = {}
    for place, each in enumerate(both):
        for step in each.fitting():
            if step.done < 1:
                yield Progress((place + step.done) / len(both), report(found))
        found[each.recipe.method] = trade_off(each, z, p_crit)
    yield Progress(1.0, report(found))


def _caption(trade_offs: list[TradeOff], unit: str, z: float) -> str:
    if len(trade_offs) < 2:
        return "Each curve appears once all its cases have been held out and judged."
    raw, denoised = (f"{each.share:.0%} of the held-out {unit}s, with {each.wrong:,} wrong" for each in trade_offs)
    return f"At caution Z = {z:g}, de-noised histograms decide {denoised}; raw histograms decide {raw}."
