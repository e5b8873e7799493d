"""What caution costs: how many decisions are made as Z moves, and how many of them are wrong, raw and de-noised."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from propest._core.checks import Flags, Floats
from propest._core.progress import Progress, finish
from propest.classification.classifier import Dependence
from propest.classification.feature import RAW
from propest.models.classify.cases import Labelled
from propest.models.classify.held_out import Folds, HeldOut
from propest.models.classify.training import Recipe, training_cases
from propest.models.core.report import Report
from propest.models.core.shown_code import call, keywords

# Close together up to Z = 4, where most decisions are given up, and further apart from there to 12.
Z_VALUES = np.r_[0:4:0.1, 4:12.1:0.5]
# At this Z a case is withheld only for a reason that holds at every Z above 0.
_LEAST_Z = 1e-12


@dataclass(frozen=True, eq=False)
class TradeOff:
    """The share decided and the error among those: along Z_VALUES, and then at the visitor's Z."""

    shares: Floats
    errors: Floats
    share: float
    error: float
    wrong: int


@dataclass(frozen=True, eq=False, kw_only=True)
class Caution(Report):
    """``trade_offs`` is of the raw histograms and then, once they are fitted, of the de-noised ones."""

    trade_offs: tuple[TradeOff, ...]


def raw_fits(labelled: Labelled, recipe: Recipe, folds: int, seed: int) -> Folds:
    return Folds(labelled.training, replace(recipe, method=RAW), folds, seed)


def caution(labelled: Labelled, raw_fits: Folds, fits: Folds, z: float, p_crit: float) -> Iterator[Progress[Caution]]:
    """A curve is drawn when all its folds are in, so that the two are of the same cases."""
    holding_out = keywords({"folds": fits.asked, "seed": fits.seed, "p_crit": p_crit})
    curves = call("trade_off_table", "features, labels, classes, groups", fits.recipe.as_code(), holding_out)
    code = labelled.script("from propest.models.classify.caution import trade_off_table", f"print({curves})")

    def report(found: dict[str, TradeOff]) -> Caution:
        caption = _caption(list(found.values()), labelled.training.unit, z)
        table = partial(_table, dict(found))
        return Caution(caption=caption, table=table, code=code, notes=labelled.notes, trade_offs=tuple(found.values()))

    both = (raw_fits, fits)
    found: dict[str, TradeOff] = {}
    for place, each in enumerate(both):
        for step in each.fitting():
            if step.done < 1:
                yield Progress((place + step.done) / len(both), report(found))
        found[each.recipe.method] = _trade_off(each.held_out(_LEAST_Z, p_crit), z, p_crit)
    yield Progress(1.0, report(found))


def trade_off_table(
    features: pd.DataFrame,
    labels: pd.Series,
    classes: Sequence[object] | None,
    groups: pd.Series | None,
    *,
    method: str,
    bins: int | None,
    priors: float | None,
    dependence: Dependence,
    folds: int,
    seed: int,
    p_crit: float,
) -> pd.DataFrame:
    """The page's table in one call, for the code that it shows."""
    training = training_cases(features, labels, classes, groups)
    found = {}
    for name in (RAW, method):
        fits = finish(Folds(training, Recipe(name, bins, priors, dependence), folds, seed).fitting())
        found[name] = _trade_off(fits.held_out(_LEAST_Z, p_crit), 0.0, p_crit)
    return _table(found)


def _trade_off(held_out: HeldOut, z: float, p_crit: float) -> TradeOff:
    clearance = np.abs(held_out.probability - p_crit)

    def decided(caution: float) -> Flags:
        if caution == 0:
            return np.ones(clearance.size, bool)
        return held_out.decided & (clearance >= caution * held_out.sigma)

    shares, errors = np.array([_share_and_error(decided(each), held_out.right) for each in Z_VALUES]).T
    share, error = _share_and_error(decided(z), held_out.right)
    return TradeOff(shares, errors, share, error, wrong=int(np.sum(decided(z) & ~held_out.right)))


def _share_and_error(decided: Flags, right: Flags) -> tuple[float, float]:
    error = float(1 - right[decided].mean()) if decided.any() else np.nan
    return float(decided.mean()), error


def _caption(trade_offs: list[TradeOff], unit: str, z: float) -> str:
    if len(trade_offs) < 2:
        return "Each curve appears once all its cases have been held out and judged."
    raw, denoised = (f"{each.share:.0%} of the held-out {unit}s, with {each.wrong:,} wrong" for each in trade_offs)
    return f"At caution Z = {z:g}, de-noised histograms decide {denoised}; raw histograms decide {raw}."


def _table(found: dict[str, TradeOff]) -> pd.DataFrame:
    rows = [
        (name, *row) for name, each in found.items() for row in zip(Z_VALUES, each.shares, each.errors, strict=True)
    ]
    return pd.DataFrame(rows, columns=["histograms", "z", "share_decided", "error"])
