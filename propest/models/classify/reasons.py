"""Why one held-out case was decided as it was."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from propest._core.checks import Floats
from propest._core.wording import counted
from propest.analyses.classifying.folds import Folds, HeldOut

# More rows than this would not be legible. The smaller ones are added up in one.
_MOST_ROWS = 7
_LONGEST_NAME = 34
# Beyond this, two decimals would round a probability to certainty.
_NEARLY_CERTAIN = 0.9999


@dataclass(frozen=True, eq=False)
class Reasons:
    """What each row added to the log-odds of ``favoured``, largest first. A sum of several rows has no σ."""

    sentence: str
    favoured: str
    names: tuple[str, ...]
    added: Floats
    sigma: Floats


def reasons(fits: Folds, held_out: HeldOut, chosen: int, p_crit: float) -> Reasons:
    training = fits.training
    first = held_out.first[chosen]
    decision = held_out.frame.iloc[chosen]
    subject = f"Row {decision['row']:,}"
    shown = training.cases.features.iloc[[first]]
    closing = ""
    if training.groups is not None:
        members = training.cases.features[training.groups == training.groups[first]]
        subject = f"Sample {training.groups[first]}"
        shown = _typical(members)
        closing = (
            f" The bars judge one case at the medians of its {counted(len(members), 'row')}, not the whole sample."
        )

    stated = held_out.stated[chosen]
    probability = f"above {_NEARLY_CERTAIN:.2%}" if stated > _NEARLY_CERTAIN else f"{stated:.2%}"
    verdict = "Decided" if decision["decided"] else "Withheld; it leans to"
    sentence = (
        f"{subject} is {decision['true_label']}. {verdict} {decision['label']}, "
        f"with probability {probability} (standard error {decision['sigma']:.2%})."
    )
    if not decision["decided"]:
        sentence += f" {decision['reason']}"

    parts = replace(fits.classifiers[held_out.fold[chosen]], p_crit=p_crit).explain(shown)
    parts = parts.iloc[np.argsort(-parts["contribution"].abs().to_numpy(), kind="stable")]
    names = [_name(feature, value) for feature, value in zip(parts["feature"], parts["value"], strict=True)]
    added = parts["contribution"].to_numpy(float)
    sigma = parts["sigma"].to_numpy(float)
    if len(names) > _MOST_ROWS:
        kept = _MOST_ROWS - 1
        names = [*names[:kept], f"{len(names) - kept} smaller ones together"]
        added = np.append(added[:kept], added[kept:].sum())
        sigma = np.append(sigma[:kept], np.nan)
    return Reasons(sentence + closing, str(parts["class"].iloc[0]), tuple(names), added, sigma)


def _typical(members: pd.DataFrame) -> pd.DataFrame:
    """One case of each feature's middle value, which for a category is its commonest."""
    typical = {}
    for name, column in members.items():
        present = column.dropna()
        if present.empty:
            typical[name] = column.iloc[:1].to_numpy()
        elif column.dtype.kind in "iuf":
            typical[name] = np.array([present.quantile(0.5, interpolation="lower")])
        else:
            typical[name] = present.mode().iloc[:1].to_numpy()
    return pd.DataFrame(typical)


def _name(feature: object, value: object) -> str:
    name = _shortened(str(feature))
    if isinstance(value, float | np.floating):
        return f"{name} (missing)" if np.isnan(value) else f"{name} = {value:.5g}"
    if value is None or value is pd.NA or isinstance(value, tuple) or str(value) == "":
        return name
    return f"{name} = {_shortened(str(value))}"


def _shortened(words: str) -> str:
    return words if len(words) <= _LONGEST_NAME else words[: _LONGEST_NAME - 1] + "…"
