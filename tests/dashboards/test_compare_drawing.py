"""Each view of the Compare page draws the library's numbers."""

import numpy as np
import panel as pn
from numpy.testing import assert_allclose

import dashboards
import propest as pe
from propest.models.compare.studies import published_table
from propest.smoothing.goofy.settings import usual_l_min
from tests.plots.drawn import assert_curve, assert_draws, assert_whiskers

SMALL = {"runs": 8, "bins": 20}


def figures(page):
    return [pane.object for pane in page.section.layout.select(pn.pane.Bokeh)]


def test_signal_to_noise_and_the_data_needed_of_each_method_on_each_shape():
    pdfs, methods = ["normal", "bimodal"], ["goofy", "uniform-normal"]
    page = dashboards.page("compare", pdfs=pdfs, methods=methods, sizes="40 200", **SMALL)
    signal = dict(zip(pdfs, figures(page), strict=True))
    page.model.view = "neq"
    needed = dict(zip(pdfs, figures(page), strict=True))
    table = pe.compare(pdfs, [40, 200], methods, seed=1, **SMALL).to_frame()
    for (pdf, method), rows in table.groupby(["pdf", "method"]):
        root = np.sqrt(rows.trials)
        assert signal[pdf].title.text.text == needed[pdf].title.text.text == pdf
        assert_draws(signal[pdf], method, x=root, y=rows.sn)
        assert_whiskers(signal[pdf], f"{method}-dots", root, rows.sn, rows.sn - rows.sn_se, rows.sn + rows.sn_se)
        for name in (method, f"{method}-dots"):
            assert_draws(needed[pdf], name, x=rows.trials, y=rows.n_eq_ratio)
    far = table[table.extrapolated & (table.pdf == "normal")]
    assert_draws(needed["normal"], "far", x=far.trials, y=far.n_eq_ratio)


def test_single_runs_their_average_and_the_coverage_of_each_bin():
    *singles, average, coverage = figures(dashboards.page("compare", view="runs", confidence=0.9, **SMALL))
    study = pe.compare("normal", 200, "goofy", seed=1, confidence=0.9, **SMALL)
    bins = study.per_bin("normal", 200, "goofy")
    x = (bins.left + bins.right) / 2
    for chart, run in zip(singles, study.examples("normal", 200, "goofy"), strict=True):
        assert_curve(chart, "goofy", x, run.estimate, run.lower, run.upper)
        assert_draws(chart, "raw", left=bins.left, top=run["count"] / 200)
        assert_draws(chart, "truth", x=x, y=bins.truth)
    half = bins.band_width / 2
    assert_curve(average, "goofy", x, bins["mean"], (bins["mean"] - half).clip(0), bins["mean"] + half)
    assert_draws(coverage, "goofy-coverage", x=x, y=bins.coverage)
    assert_draws(coverage, "nominal", y=0.9)


def test_lines_are_ours_and_rings_are_the_papers():
    page = dashboards.page("compare", view="table", runs=2)
    (chart,) = figures(page)
    for method, rows in page.section.output.result.frame.groupby("method"):
        published = [published_table().paper_sn["normal", trials, method] for trials in rows.trials]
        assert_draws(chart, method, x=np.sqrt(rows.trials), y=rows.sn)
        assert_draws(chart, f"{method}-paper", x=np.sqrt(rows.trials), y=published)


def test_a_cell_of_the_map_has_the_score_of_its_own_settings():
    page = dashboards.page("compare", view="tuning", **SMALL)
    (pane,) = page.section.layout.select(pn.pane.HoloViews)
    cells = pane.object[()].get(0).dframe()
    for l_max, w_t, drawn in cells.iloc[[1, -2]].to_numpy():
        smoother = pe.Goofy(l_min=usual_l_min(int(l_max)), l_max=int(l_max), w_t=w_t, cycles=2)
        assert_allclose(drawn, pe.compare("normal", 200, smoother, seed=1, **SMALL).to_frame().sn)


def test_the_calibration_beside_the_papers():
    page = dashboards.page("compare", view="calibration", runs=20, bins=12)
    (chart,) = figures(page)
    result = page.section.output.result
    trials = np.geomspace(40, 12_800, 200)
    assert_draws(chart, "rho", x=result.ours.trials, y=result.ours.measured_rho)
    assert_draws(chart, "psi", x=trials, y=result.ours.rho(trials))
    assert_draws(chart, "paper", x=trials, y=result.paper.rho(trials))


def test_the_captions_coverages_are_lines_in_the_picture():
    page = dashboards.page("compare", view="runs", **SMALL)
    bins = pe.compare("normal", 200, "goofy", seed=1, **SMALL).per_bin("normal", 200, "goofy")
    in_bulk = bins.truth >= bins.truth.max() / 10
    for name, rows in (("bulk", bins[in_bulk]), ("tails", bins[~in_bulk])):
        assert_draws(figures(page)[-1], name, x0=rows.left, y0=np.full(len(rows), rows.coverage.mean()))
        assert f"{rows.coverage.mean():.1%}" in page.section.output.result.caption


def test_the_table_has_plain_headings_and_its_download_the_released_ones():
    page = dashboards.page("compare", view="table", runs=2)
    (table,) = page.section.layout.select(pn.widgets.Tabulator)
    shown = table.value.rename(columns=table.titles)
    saved = page.section.output.result.download()
    assert not any("_" in title for title in shown)
    assert_allclose(shown["Accuracy"], saved.sn)
    assert shown["Method"][0].startswith("Raw")
