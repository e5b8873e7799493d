"""The page's model, the command and the shown code give the same numbers, and the same account of them."""

import io
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import propest as pe
from propest.models.classify.model import ClassifyModel
from propest.models.core.loading import Upload
from propest.models.denoise.model import DenoiseModel


def lines(heading, rows):
    return "\n".join([heading, *rows]) + "\n"


SIZES = [k * 37 % 101 / 10 + 0.5 for k in range(90)]
DOSES = ["10", "20", "10", "20", "Placebo"]
LEAD = lines("site,lead", [f"0{k % 2 + 1},{size:.1f}" for k, size in enumerate(SIZES)] + ["01,<0.5", "02,NA"] * 4)
CLOCK = lines("at", [f"{8 + k % 9:02}:{k * 7 % 60:02}" for k in range(90)])
FAMILIES = lines("town,children,Freq", [f"{'ab'[k % 2]},{k * 5 % 12},{k % 7 + 2}" for k in range(30)])
BANDS = lines("age,people", [f"{low}-{low + 9},{40 - low // 3}" for low in range(80, -1, -10)] + ["Unknown,4"])
TRIAL = lines("dose,size", [f"{DOSES[k % 5]},{size + 4 * (k % 5 % 2):.1f}" for k, size in enumerate(SIZES)] + [",3.3"])
CELLS = lines("ill,slide,size", [f"{k % 2},s{k % 10},{size + 4 * (k % 2):.1f}" for k, size in enumerate(SIZES)])
DAYS = lines("day,level", [f"2021-03-{k + 1:02},{'NA' if k == 9 else SIZES[k]}" for k in range(30)])


@pytest.fixture
def page(tmp_path, monkeypatch):
    """Save the text as a file, and give a view's report and the table or curve that its code prints first."""
    monkeypatch.chdir(tmp_path)

    def report_and_printed(text, model_type, output, **settings):
        Path("t.csv").write_text(text)
        model = model_type(source="file", upload=Upload("t.csv", text.encode()), **settings)
        report = getattr(model, output).compute()
        assert not re.search(r"^from |^import propest\.", report.code, re.MULTILINE)
        printed = []
        exec(report.code, {"print": lambda *values: printed.append(values)})
        return report, next((each for each in printed[0] if isinstance(each, pd.DataFrame)), printed[0][0])

    return report_and_printed


@pytest.fixture
def command(cli):
    def written(report, name, *flags):
        status, out, err = cli(name, "t.csv", *flags)
        assert status == 0, err
        assert repr(report.counted) in err
        return pd.read_csv(io.StringIO(out))

    return written


@pytest.mark.parametrize(
    ("text", "settings", "flags", "cases"),
    [
        (LEAD, {"column": "lead", "bins": 20}, ["--column", "lead", "--bins", 20], 94),
        (CLOCK, {}, [], 90),
        (FAMILIES, {}, [], 145),
        (FAMILIES, {"frequency": "(one)"}, ["--frequency", ""], 30),
        (BANDS, {"holds": "counts"}, ["--counts"], 243),
    ],
    ids=["censored", "times of day", "frequencies", "frequencies refused", "bands"],
)
def test_a_histogram(page, command, text, settings, flags, cases):
    report, by_code = page(text, DenoiseModel, "fit", curves="auto", **settings)
    figures = ["count", "estimate", "lower", "upper"]
    assert report.counted.cases == report.table()["count"].sum() == cases
    assert_allclose(by_code[figures], report.table()[figures])
    assert_allclose(command(report, "denoise", *flags)[figures], report.table()[figures])


def test_weighted_rows(page, command):
    report, by_code = page(LEAD, DenoiseModel, "own_rows", curves="auto", column="lead")
    by_command = command(report, "denoise", "--column", "lead", "--weigh", "--idealize")
    added = ["lead_weight", "lead_idealized"]
    assert_allclose(by_code[added], report.table()[added])
    assert_allclose(by_command[added], report.table()[added])


def test_groups_from_frequencies_are_those_of_their_cases(page):
    report, by_code = page(FAMILIES, DenoiseModel, "groups")
    rows = pd.read_csv("t.csv")
    cases = rows.loc[rows.index.repeat(rows.Freq)]
    expected = pe.denoise_groups(cases.children, cases.town).to_frame()
    assert_allclose(by_code.upper, expected.upper)
    assert_allclose(report.table().upper[: len(expected)], expected.upper)


def test_a_link_that_names_groups_by_number_still_finds_them(page):
    report, by_code = page(LEAD, DenoiseModel, "groups", column="lead", by="site", first="1", second="2.0", bins=20)
    assert (report.difference.first, report.difference.second) == ("01", "02")
    assert by_code.groupby("group")["count"].sum().to_dict() == {"01": 49, "02": 45}


def test_a_series(page, command):
    report, by_code = page(DAYS, DenoiseModel, "series", l_min=4, l_max=9, w_t=1.0, cycles=1)
    by_command = command(report, "smooth", "--x", "day", "--y", "level", "--l-min", 4, "--l-max", 9, "--w-t", 1)
    assert report.counted.cases == np.isfinite(by_code).sum() == 29
    assert_allclose(by_code, report.table().smooth)
    assert_allclose(by_command.smooth, report.table().smooth)


@pytest.mark.parametrize(
    ("text", "settings", "flags", "last_class", "decisions"),
    [
        (TRIAL, {"label": "dose"}, ["--label", "dose"], "Placebo", 90),
        (CELLS, {"label": "ill", "samples": "slide"}, ["--label", "ill", "--groups", "slide"], "1", 10),
    ],
    ids=["a word among numbers", "samples"],
)
def test_a_cross_validation(page, command, text, settings, flags, last_class, decisions):
    report, by_code = page(text, ClassifyModel, "decisions", folds=3, seed=4, z=1, **settings)
    table = report.table()
    pd.testing.assert_frame_equal(by_code, table)
    by_command = command(report, "classify", *flags, "--folds", 3, "--seed", 4, "--z", 1).iloc[table.row - 1]
    assert len(table) == decisions
    assert_allclose(by_command[f"P({last_class})"], table.get(f"P({last_class})", table.probability))
    assert_allclose(by_command.sigma, table.sigma)
    assert by_command.decided.tolist() == table.decided.tolist()
    assert by_command[settings["label"]].tolist() == table.true_label.tolist()
