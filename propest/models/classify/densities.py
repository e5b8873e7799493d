"""Each class's distribution of each feature, from all the cases."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd

from propest._core.errors import InputError
from propest.classification.cases import select_cases
from propest.classification.feature import Feature, fit_features
from propest.models.classify.cases import Labelled
from propest.models.core.report import Report
from propest.models.core.shown_code import call


@dataclass(frozen=True, eq=False, kw_only=True)
class Densities(Report):
    """``features`` holds the raw and the de-noised fit of each."""

    features: dict[str, tuple[Feature, Feature]]
    classes: tuple[object, ...]


def densities(labelled: Labelled, method: str, bins: int | None) -> Densities:
    cases = labelled.training.cases
    raw, notes = fit_features(cases.features, cases.class_index, "raw", bins)
    if not raw:
        raise InputError(" ".join(["No feature can be used.", *notes]), "features")
    denoised, _ = fit_features(cases.features, cases.class_index, method, bins)

    overlaps = {name: _overlap(feature) for name, feature in denoised.items()}
    best = min(overlaps, key=lambda name: overlaps[name])
    on_average = " on average" if len(cases.classes) > 2 else ""
    caption = (
        f"Each class's share in each bin, with its 95% band, from all the cases. {best} separates them best: "
        f"two classes overlap by {overlaps[best]:.0%}{on_average}."
    )
    shares = call("class_shares", "features", "labels", "classes", method=method, bins=bins)
    return Densities(
        caption=caption,
        table=partial(_table, denoised, cases.classes),
        code=labelled.script("from propest.models.classify.densities import class_shares", f"print({shares})"),
        notes=notes + labelled.notes,
        features={str(name): (raw[name], denoised[name]) for name in raw},
        classes=cases.classes,
    )


def class_shares(
    features: pd.DataFrame, labels: pd.Series, classes: list[object] | None, *, method: str, bins: int | None
) -> pd.DataFrame:
    """The page's table in one call, for the code that it shows."""
    cases = select_cases(features, labels, classes)
    fitted, _ = fit_features(cases.features, cases.class_index, method, bins)
    return _table(fitted, cases.classes)


def _overlap(feature: Feature) -> float:
    """The sum over bins of the smaller share, averaged over pairs of classes: 0 if they never meet, 1 if equal."""
    pairs = combinations(feature.shares.estimate, 2)
    return float(np.mean([np.minimum(one, other).sum() for one, other in pairs]))


def _table(features: Mapping[Hashable, Feature], classes: tuple[object, ...]) -> pd.DataFrame:
    frames = [feature.shares.to_frame().reset_index().assign(feature=str(name)) for name, feature in features.items()]
    # A feature's shares are a batch of histograms, one for each class.
    table = pd.concat(frames).rename(columns={"histogram": "class"})
    table["class"] = table["class"].map(dict(enumerate(classes)))
    return table
