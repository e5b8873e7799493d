"""Each view of the Classify page draws the library's numbers."""

import numpy as np
import panel as pn
from numpy.testing import assert_allclose

import dashboards
import propest as pe
from tests.plots.drawn import assert_draws, assert_whiskers, coordinate, tick_names

PENGUINS = pe.load_example("penguins")
ROLES = {"label": "sex", "features": ["bill_depth_mm", "body_mass_g"]}
QUICK = {"bins": 12, "folds": 2, "z": 1.5, "p_crit": 0.4}


def opened(view):
    section = dashboards.page(
        "classify", view=view, label="sex", features="\n".join(ROLES["features"]), **QUICK
    ).section
    return section, [pane.object for pane in section.layout.select(pn.pane.Bokeh)]


def test_the_decisions_their_reliability_and_their_reasons():
    section, (cases, reliability, reasons, promise) = opened("decisions")
    result = section.output.result
    table = pe.analyses.cross_validate(PENGUINS, **ROLES, **QUICK, seed=1).to_frame()
    table["place"] = table.probability.rank(method="first")
    right = table.label == table.true_label
    wrong = table.decided & ~right
    for name, kept in (("Withheld", ~table.decided), ("Right", table.decided & right), ("Wrong", wrong)):
        rows = table[kept]
        lower, upper = ((rows.probability + side * 1.5 * rows.sigma).clip(0, 1) for side in (-1, 1))
        assert_whiskers(cases, name, rows.place, rows.probability, lower, upper)
    stated = table.probability.where(table.label == "male", 1 - table.probability)
    surest_wrong = table.loc[stated[wrong].idxmax()]
    assert_draws(cases, "chosen", x=surest_wrong.place, y=surest_wrong.probability)
    assert_draws(cases, "critical", y=0.4)

    found = result.reliability
    figures = (each[found.holds] for each in (found.stated, found.observed, found.lower, found.upper))
    assert_whiskers(reliability, "Holds (95% interval)", *figures)

    added, sigma = result.reasons.added, result.reasons.sigma
    rows = -np.arange(added.size)
    for name, kept in (("for", added >= 0), ("against", added < 0)):
        assert_allclose(coordinate(reasons, name, "right"), added[kept])
        assert_allclose(coordinate(reasons, name, "y"), rows[kept])
    assert_draws(reasons, "doubt", x0=added - sigma, x1=added + sigma, y0=rows)
    assert tick_names(reasons.yaxis[0]) == dict(zip(rows, result.reasons.names, strict=True))

    assert tick_names(promise.yaxis[0]) == {0: "Promised", 1: "Made", 2: "If all decided"}
    assert_draws(promise, "promised", y=0, right=(1 - stated[table.decided]).sum())
    assert_draws(promise, "made", y=1, right=wrong.sum())
    assert_draws(promise, "chance", y0=0, x0=result.promise.fewest, x1=result.promise.most)


def test_the_cost_of_caution():
    section, (chart,) = opened("caution")
    table = section.output.result.table()
    for method, name in (("raw", "Raw histograms"), ("auto", "De-noised histograms")):
        curve = table[table.histograms == method]
        assert_draws(chart, name, x=curve.share_decided, y=curve.error)
        here = curve[np.isclose(curve.z, 1.5)]
        assert_draws(chart, f"{name} here", x=here.share_decided, y=here.error)


def test_each_class_has_its_curve_and_band_raw_and_denoised():
    section, charts = opened("densities")
    by_title = {chart.title.text.text: chart for chart in charts}
    assert len(by_title) == 4
    for name, (raw, denoised) in section.output.result.features.items():
        for kind, feature in (("raw", raw), ("de-noised", denoised)):
            chart, shares = by_title[f"{name}: {kind} histograms"], feature.shares
            middles = feature.edges[:-1] + np.diff(feature.edges) / 2
            for row in range(2):
                assert_draws(chart, f"class{row}", x=middles, y=shares.estimate[row])
                assert_draws(chart, f"band{row}", x=middles, y1=shares.lower[row], y2=shares.upper[row])


def test_the_table_of_new_cases_starts_as_the_predictions_do():
    section, _ = opened("new")
    (table,) = section.layout.select(pn.widgets.Tabulator)
    classifier = pe.fit_classifier(PENGUINS[ROLES["features"]], PENGUINS.sex, bins=12, p_crit=0.4)
    expected = classifier.predict(PENGUINS.head(15), z=1.5).to_frame()
    assert_allclose(table.value.iloc[:, :2], expected[["probability", "sigma"]])
    assert table.value.iloc[:, 3].tolist() == expected.decided.tolist()
