"""The columns that ``propest classify`` adds to a user's rows, and its notes on them."""

import numpy as np
import pandas as pd

from propest.classification.decision import Prediction
from propest.io.table import Table


def results_by_row(prediction: Prediction, groups: pd.Series | None) -> pd.DataFrame:
    """Each row of a sample gets that sample's result. ``probability`` is that of the label beside it."""
    place_of = {label: place for place, label in enumerate(prediction.classes)}
    chosen = np.array([place_of[label] for label in prediction.label.tolist()], dtype=int)
    written = [as_text(label) for label in prediction.classes]
    results = pd.DataFrame(
        {
            "predicted": np.array(written, dtype=object)[chosen],
            "probability": prediction.probabilities[np.arange(chosen.size), chosen],
            "sigma": prediction.sigma,
            "decided": prediction.decided,
            "reason": prediction.reason,
        }
    )
    results[[f"P({label})" for label in written]] = prediction.probabilities
    if groups is None:
        return results
    sample_of_row, _ = pd.factorize(groups)
    return results.iloc[sample_of_row].reset_index(drop=True)


def as_text(label: object) -> str:
    """One gap in a column turns its 1 into 1.0, which is still the same label."""
    is_whole = isinstance(label, float) and label.is_integer()
    return str(label).removesuffix(".0") if is_whole else str(label)


def true_labels(table: Table, name: str, classes: tuple[object, ...]) -> pd.Series:
    """Where the classes are text, such as "01" and "Placebo", the labels are taken as the file spells them."""
    values = table.column(name, "label").values
    if values.dtype.kind != "O" and all(isinstance(each, str) for each in classes):
        return table.labels(name, "label")[0]
    return values


def decided_note(results: pd.DataFrame, groups: pd.Series | None) -> str:
    decided = results.decided if groups is None else results.decided[~groups.duplicated()]
    note = f"{decided.sum():,} of {decided.size:,} {_unit(groups)} are decided."
    return note if decided.all() else f"{note} The others have a predicted label too, and the reason not to trust it."


def record_notes(results: pd.DataFrame, labels: pd.Series, groups: pd.Series | None, kind: str) -> list[str]:
    """How the results compare with the true labels, where there are any."""
    judged = labels.notna()
    if groups is not None:
        judged &= ~pd.DataFrame({"sample": groups, "label": labels}).duplicated()
    if not judged.any():
        return []
    results = results[judged]
    wrong = results.predicted != labels[judged].map(as_text)
    decided = results.decided
    promised = (1 - results.probability[decided]).sum()
    return [
        f"Of {judged.sum():,} {kind} {_unit(groups)}, {decided.sum():,} are decided. "
        f"Of those, {wrong[decided].sum():,} are wrong, where their probabilities promise {promised:,.1f}. "
        f"If all must be decided, {wrong.sum():,} are wrong."
    ]


def _unit(groups: pd.Series | None) -> str:
    return "cases" if groups is None else "samples"
