"""``--plot`` saves what the command found."""

import numpy as np
import pandas as pd
import pytest

from tests.plots.printed import svg_text

STUDY = "--pdfs normal --trials 40 90 --runs 20"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    columns = {"day": pd.date_range("2020-10-01", periods=200), "$mass$": np.random.default_rng(0).normal(size=200)}
    pd.DataFrame(columns | {"site": ["A", "B"] * 100, "ok": ["yes"] * 51 + ["no"] * 149}).to_csv("own.csv", index=False)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("interval 3 10", "30.0%  (10.8% to 60.3%)"),
        ("interval own.csv --column ok --success yes --by site", "B"),
        ("contrast 56 70 48 80", "No effect"),
        ("contrast 0 10 4 12 --measure ratio --method all", "scas"),
        ("plan --width 0.3", "Target: 0.3"),
        ("denoise own.csv --column $mass$", "$mass$"),
        ("smooth own.csv --x day --y $mass$", "2021"),
        ("optimize --trials 12", "Best prior strength α₀"),
        (f"compare {STUDY}", "goofy"),
        (f"calibrate {STUDY}", "Simulated"),
    ],
)
def test_each_command_saves_its_picture_and_writes_the_same_table(cli, tmp_path, line, words):
    status, out, _ = cli(*line.split(), "--plot", "picture.SVG", "--plot-width", "127")
    assert (status, out) == cli(*line.split())[:2]
    content = (tmp_path / "picture.SVG").read_bytes()
    assert b'width="360pt"' in content
    assert words in svg_text(content)


@pytest.mark.parametrize(("ending", "start"), [("pdf", b"%PDF"), ("png", b"\x89PNG"), ("html", b"<!DOCTYPE html>")])
def test_the_ending_chooses_the_format(cli, tmp_path, ending, start):
    cli("contrast", 5, 9, 2, 9, "--plot", f"picture.{ending}")
    assert (tmp_path / f"picture.{ending}").read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("flags", "ending"),
    [
        ("--plot missing/a.pdf", "is writable. (--plot)"),
        ("--plot a.pdf --plot-width nan", "got 'nan'. (--plot-width)"),
        ("--plot a.html --plot-width 85", "or .png. (--plot-width)"),
    ],
)
def test_bad_flags_are_refused_before_the_work(cli, flags, ending):
    status, out, err = cli("interval", 3, 10, *flags.split())
    assert (status, out) == (2, "")
    assert err.strip().endswith(ending)
