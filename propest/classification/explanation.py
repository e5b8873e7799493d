"""Why each case was given its label."""

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING

import numpy as np

from propest._core.checks import Integers
from propest.classification.cases import Label
from propest.classification.decision import BASELINE, Scores, label_array

if TYPE_CHECKING:
    import pandas as pd


def explanation(
    frame: "pd.DataFrame",
    terms: Iterable[tuple[Hashable, Scores]],
    total: Scores,
    chosen: Integers,
    classes: tuple[Label, ...],
) -> "pd.DataFrame":
    """What each term adds to the log-odds of the ``chosen`` class against its nearest rival."""
    import pandas as pd

    identity = np.eye(len(classes))
    rival = np.where(identity[chosen] > 0, -np.inf, total.mean).argmax(axis=1)
    direction = identity[chosen] - identity[rival]
    tables: list[pd.DataFrame] = []
    for name, term in terms:
        is_baseline = name == BASELINE and not tables
        has_value = name in frame and not is_baseline
        contribution, variance = term.along(direction)
        table = {
            "case": np.arange(len(frame)),
            "feature": pd.Series([name] * len(frame), dtype=object),
            "class": label_array(classes)[chosen],
            "value": pd.Series(frame[name].tolist() if has_value else [None] * len(frame), dtype=object),
            "contribution": contribution,
            "sigma": np.sqrt(variance),
        }
        tables.append(pd.DataFrame(table))
    return pd.concat(tables).sort_values("case", kind="stable", ignore_index=True)
