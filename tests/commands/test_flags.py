"""Each flag reaches the library: a command's table is the library's for the same arguments."""

import io
import json
import sys

import numpy as np
import pandas as pd
import pytest

import propest as pe
from propest.intervals.method import Figures
from propest.smoothing.registry import DENOISERS, Denoiser, without_options

VALUES = np.random.default_rng(0).lognormal(size=120)
STUDY = "--pdfs normal --trials 40 90 --runs 30 --bins 20 --seed 3"


@pytest.fixture
def run(cli, tmp_path, monkeypatch):
    """Run a command line in a folder that holds values.csv. It must succeed; return its table."""
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({"y": VALUES}).to_csv("values.csv", index=False)

    def run(line):
        status, out, err = cli(*line.split())
        assert status == 0, err
        return pd.read_csv(io.StringIO(out)) if out else None

    return run


def assert_same_numbers(found, expected):
    assert list(found) == list(expected)
    numeric = list(expected.select_dtypes("number"))
    np.testing.assert_allclose(found[numeric], expected[numeric])


@pytest.mark.parametrize("flags", ["--method jeffreys", ""])
def test_interval(run, flags):
    row = run(f"interval 3 20 --confidence 0.8 {flags}").set_index("method").loc["jeffreys"]
    expected = pe.interval(3, 20, "jeffreys", 0.8)
    assert row.to_dict() == pytest.approx(
        {name: vars(expected)[name] for name in ("estimate", "sigma", "lower", "upper")}
    )


def test_denoise_with_its_own_flags(run):
    found = run("denoise values.csv --method goofy --bins 25 --lower 0 --upper 30 --confidence 0.8 --simultaneous")
    expected = pe.denoise(pe.histogram(VALUES, 25, (0, 30)), "goofy", 0.8, simultaneous=True)
    assert_same_numbers(found, expected.to_frame())


def test_denoise_with_the_flags_of_goofy_loess(run):
    found = run(
        "denoise values.csv --start jeffreys-beta --l-min 5 --l-max 9 --w-t 0 --cycles 3"
        " --weights normal --benchmark local --band bootstrap"
    )
    options = {"l_min": 5, "l_max": 9, "w_t": 0, "cycles": 3, "weights": "normal", "benchmark": "local"}
    expected = pe.denoise(pe.histogram(VALUES), "goofy", start="jeffreys-beta", band="bootstrap", **options)
    assert_same_numbers(found, expected.to_frame())


def test_denoise_on_a_logarithmic_axis(run):
    found = run("denoise values.csv --log --bins 20")
    np.testing.assert_array_equal(found["count"], pe.histogram(np.log10(VALUES), 20).counts)


def test_a_denoiser_is_one_entry(run, cli, capsys, monkeypatch):
    def flat(rows, confidence, simultaneous):
        shares = np.full(rows.shape, 1 / rows.shape[1])
        return Figures(shares, shares / 10, shares / 2, shares * 2)

    monkeypatch.setitem(DENOISERS, "flat", Denoiser("Flat", without_options(flat), 1))
    assert run("denoise values.csv --method flat --bins 20").estimate.tolist() == [0.05] * 20
    with pytest.raises(SystemExit):
        cli("denoise", "--help")
    assert "|flat" in capsys.readouterr().out


@pytest.mark.parametrize(("flags", "l_min", "l_max"), [("", 10, 30), ("--l-min 40", 40, 40), ("--l-max 20", 10, 20)])
def test_smooth_completes_the_window_lengths(run, flags, l_min, l_max):
    found = run(f"smooth values.csv --y y {flags}")
    np.testing.assert_allclose(found.smooth, pe.smooth(VALUES, l_min=l_min, l_max=l_max))


def test_standard_input_is_read_as_the_flags_say(run, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"y\n1,250\n-999\n2,500\n3,750\n5,000\n")))
    found = run("smooth - --y y --separator none --decimal comma --missing=-999 --l-max 3")
    np.testing.assert_array_equal(found.y, [1.25, np.nan, 2.5, 3.75, 5])


def test_optimize(run):
    run(
        "optimize --trials 8 --confidence 0.9 --bins 3 --optimizer newton --rounds 2 --smoothing goofy --grid paper"
        " --out curve.csv"
    )
    expected = pe.prior_curve(8, 0.9, bins=3, optimizer="newton", rounds=2, smoothing="goofy", grid="paper")
    assert_same_numbers(pd.read_csv("curve.csv"), expected.to_frame())


def test_optimize_states_a_fit_only_if_it_has_one(cli):
    assert f"k = {pe.prior_curve(30).k:.4f}" in cli("optimize", "--trials", 30)[2]
    _, _, said = cli("optimize", "--trials", 30, "--posterior", "beta")
    assert "does not fit" in said and "k = " not in said
    _, out, err = cli("optimize", "--trials", 5, 9)
    assert pd.read_csv(io.StringIO(out)).trials.tolist() == [5, 9]
    assert "The fit" not in err


def test_compare(run):
    found = run(f"compare {STUDY} --methods wilson goofy --confidence 0.8")
    expected = pe.compare("normal", [40, 90], ["wilson", "goofy"], runs=30, bins=20, seed=3, confidence=0.8)
    assert_same_numbers(found, expected.to_frame())


def test_calibrate(run):
    found = run(f"calibrate {STUDY} --start jeffreys-beta --l-max 6 --format csv")
    expected = pe.calibrate(30, pdfs=["normal"], trials=[40, 90], bins=20, seed=3, start="jeffreys-beta", l_max=6)
    assert_same_numbers(found, expected.to_frame())


def test_the_format_is_the_flags_or_else_the_endings_or_else_the_commands(run, tmp_path):
    run(f"compare {STUDY} --out flag.json --format csv")
    assert len(pd.read_csv("flag.json")) == 4
    run(f"compare {STUDY} --out ending.JSON")
    assert len(json.loads((tmp_path / "ending.JSON").read_text())["cells"]) == 4
    run(f"calibrate {STUDY} --out default.txt")
    assert pe.Calibration.load("default.txt").trials == (40, 90)


@pytest.mark.parametrize(
    ("line", "ending"),
    [
        ("interval 5 3", "."),
        ("denoise values.csv --l-max 1", "(--l-max)"),
        ("denoise values.csv --plot picture.gif", "(--plot)"),
        ("denoise values.csv --counts --lower 0", "ready-made counts have their bins."),
        ("denoise values.csv --counts --log", "ready-made counts have their bins."),
        ("optimize --trials 4 --out missing/curve.csv", "is writable. (--out)"),
        (f"compare {STUDY} --out .", "is writable. (--out)"),
    ],
)
def test_a_refusal_comes_before_any_work_and_names_its_flag(run, cli, line, ending):
    status, out, err = cli(*line.split())
    assert (status, out) == (2, "")
    assert err.startswith("propest: ")
    assert err.endswith(f"{ending}\n")
