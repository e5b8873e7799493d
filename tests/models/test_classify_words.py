"""The names on the bars of a case's reasons, and the bins of the reliability diagram."""

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

from propest.models.classify.model import ClassifyModel
from propest.models.classify.reliability import Promise, promise, reliability
from propest.models.core.loading import Upload


def test_a_bar_names_its_feature_and_value_and_only_a_long_name_is_cut():
    rng = np.random.default_rng(0)
    kind = np.arange(60) % 2
    fitting, long = "a" * 34, "b" * 35
    cases = pd.DataFrame({name: (kind + rng.normal(size=60)).round(2) for name in (fitting, long, "gappy")})
    cases.loc[0] = 0.25, 1.5, np.nan
    text = cases.assign(kind=np.array(["x", "y"])[kind]).to_csv(index=False)
    model = ClassifyModel(source="file", upload=Upload("cases.csv", text.encode()), folds=3, bins=6)
    model.case = 1
    assert {f"{fitting} = 0.25", f"{long[:33]}… = 1.5", "gappy (missing)"} <= set(
        model.decisions.compute().reasons.names
    )


def test_the_bins_of_the_reliability_diagram_narrow_towards_certainty():
    edges = np.array([0, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 1])
    just_inside = np.r_[edges[:-1] + 0.001, edges[1:] - 0.001]
    found = reliability(just_inside, np.arange(16) < 8)
    assert_allclose(found.stated, (edges[:-1] + edges[1:]) / 2)
    assert_allclose(found.observed, 0.5)


def test_no_decisions_promise_no_errors():
    assert promise(np.zeros(0), np.zeros(0, bool)) == Promise(wrong=0, promised=0, fewest=0, most=0)
