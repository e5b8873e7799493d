"""Each class's distribution of each feature, from all the cases."""

from dataclasses import dataclass
from functools import partial
from itertools import combinations

import numpy as np

from propest._core.errors import InputError
from propest.analyses.classifying.labelled import shares_table
from propest.classification.feature import Feature, fit_features
from propest.models.classify import costs
from propest.models.classify.cases import Labelled
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import Report
from propest.models.core.shown_code import call
from propest.models.core.view import Guide, View


@dataclass(frozen=True, eq=False, kw_only=True)
class Densities(Report):
    """``features`` holds the raw and the de-noised fit of each."""

    features: dict[str, tuple[Feature, Feature]]
    classes: tuple[object, ...]


class DensitiesView(View):
    key = "densities"
    title = "Class densities"
    guide = Guide(
        text="""
            Each row of plots is one feature, which is a column that the classifier judges by, and each curve shows how
            one class's cases are spread over its values. The raw histograms come first and the de-noised ones second,
            each with a 95% band. A value is evidence for the class whose curve is higher there. The less the curves
            overlap, the better that feature tells the classes apart.
        """,
        formula="""
            evidence of a value = ln(one class's share in its bin / the other's)
            overlap = Σ the smaller of the two shares, over the bins
        """,
        source="""
            Estimating such distributions for a classifier is the paper's aim (Section 1), and Section 3.1 de-noises
            them. The overlap is propest's own measure.
        """,
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.densities: Output[Densities] = Output(model, densities, costs.densities)
        self.output = self.densities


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
