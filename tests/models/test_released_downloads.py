"""Every download of a released view keeps its columns."""

import json
from pathlib import Path
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import pytest

import propest as pe
from dashboards.pages import page_type
from propest.models.classify.model import ClassifyModel
from propest.models.core import links
from propest.models.core.loading import Upload
from propest.models.coverage.model import CoverageModel
from tests.models.by_hand import ByHand

# For each link, the header line of each release's CSV. After # stands a second download of the view.
RELEASED = json.loads((Path(__file__).parents[1] / "data" / "released_downloads.json").read_text("utf-8"))


@pytest.mark.parametrize("link", RELEASED)
def test_a_download_has_the_columns_of_both_releases(link):
    address, _, second = link.partition("#")
    query = dict(parse_qsl(address))
    model = page_type(query.pop("page")).model_type(scheduler=ByHand())
    assert links.apply_query(model, query) == []
    if query.get("view") == "new":
        model.unlabelled = Upload("new.csv", b"bill_length_mm\n40.1\n50.2\n")
    output = getattr(model, second) if second else model.views[model.view].output
    if query.get("view") == "table":  # Its first rows have all the columns, and the rest take long.
        output.active = True
        model.scheduler.step()
    columns = list((output.result or output.compute()).download())

    headers = {release: line.split(",") for release, line in RELEASED[link].items()}
    assert columns[: len(headers["b396436"])] == headers["b396436"]
    assert set(headers.get("ac15701", ())) <= set(columns)


def test_the_summary_has_each_figure_under_both_headings_but_shows_it_once():
    report = CoverageModel(methods=["wald"]).summaries.compute()
    wald = pe.coverage_summary(25, "wald")
    saved = report.download().iloc[0]
    first_headings = ["Mean C", "Least C", "RMS of C − ξ", "Share below 2ξ − 1"]
    assert saved[first_headings].tolist() == [wald.mean, wald.minimum, wald.rms_error, wald.share_below]
    assert "Mean C" not in report.table()


def test_the_decisions_have_raw_rows_after_the_denoised_ones():
    report = ClassifyModel(label="sex", features="bill_length_mm", bins=8, folds=2, method="goofy").decisions.compute()
    saved = report.download()
    assert saved.histograms.tolist() == ["goofy"] * 333 + ["raw"] * 333
    shown = report.table()
    pd.testing.assert_frame_equal(saved.iloc[:333][list(shown)], shown)

    raw = pe.analyses.cross_validate(
        pe.load_example("penguins"), label="sex", features=["bill_length_mm"], method="raw", bins=8, folds=2, seed=1
    )
    np.testing.assert_allclose(saved.probability[333:], raw.to_frame().probability)
    assert any("each case twice" in note for note in report.notes)
