"""Each class's distribution of each feature, from all the cases."""

from dataclasses import dataclass
from functools import partial
from itertools import combinations

import numpy as np

from propest._core.errors import InputError
from propest.analyses.classifying.labelled import shares_table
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
    shares = call("pe.analyses.labelled_cases(table, **roles).class_shares", method=method, bins=bins)
    return Densities(
        caption=caption,
        table=partial(shares_table, denoised, cases.classes),
        code=labelled.script(f"print({shares})"),
        notes=notes + labelled.notes,
        counted=labelled.training.counted,
        features={str(name): (raw[name], denoised[name]) for name in raw},
        classes=cases.classes,
    )


def _overlap(feature: Feature) -> float:
    """The sum over bins of the smaller share, averaged over pairs of classes: 0 if they never meet, 1 if equal."""
    pairs = combinations(feature.shares.estimate, 2)
    return float(np.mean([np.minimum(one, other).sum() for one, other in pairs]))
