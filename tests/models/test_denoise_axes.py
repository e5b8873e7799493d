"""The De-noise page on unequal bins, times and censored cells."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import propest as pe
from propest.models.denoise.histogram_tools import comparison_link
from propest.models.denoise.model import DenoiseModel

VALUES = np.random.default_rng(0).gamma(6, 8, 300)
BANDS = "age,people\nUnder 1,12\n1-4,55\n5-14,140\n15-24,150\n25-44,260\n45-64,230\n65-84,120\n85+,20\nTotal,987\n"
DATES = "onset\n" + "\n".join(str(np.datetime64("2021-01-01") + int(3 * value)) for value in VALUES)
CLOCK = "arrival\n" + "\n".join(f"{int(value / 6):02d}:{int(value * 10) % 60:02d}:00" for value in VALUES)
CENSORED = "lead\n" + "<0.5\n" * 20 + ">9\n" * 3 + "\n".join(f"{value / 20:.2f}" for value in VALUES)


def page(text, **settings):
    return DenoiseModel(source="pasted", pasted=text, **settings)


@pytest.mark.parametrize(
    ("text", "holds"),
    [(BANDS, "counts"), (DATES, "observations"), (CLOCK, "observations"), (CENSORED, "observations")],
    ids=["bands", "dates", "clock", "censored"],
)
def test_the_code_gives_the_numbers_of_the_page(text, holds, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pasted.txt").write_text(text)
    fit = page(text, holds=holds).fit.compute()
    printed = []
    exec(fit.code, {"print": lambda *frames: printed.extend(frames)})
    automatic = printed[2][["estimate", "sigma", "lower", "upper"]].add_prefix("auto_")
    assert_frame_equal(printed[0].join(automatic), fit.table())
    assert_frame_equal(printed[1], fit.curve.summary())


def test_dates_are_described_as_dates():
    fit = page(DATES).fit.compute()
    assert "supported, near 2021-0" in fit.caption
    mean = pd.to_datetime(DATES.split()[1:]).mean()
    assert fit.notes[-1].startswith(f"Mean {mean:%Y-%m}-")
    assert " days; median 2021-" in fit.notes[-1]


def test_the_tools_work_on_age_bands():
    model = page(BANDS, holds="counts", selected=3)
    fit = model.fit.compute()
    assert any("Total" in note for note in fit.notes)
    assert fit.lines.first.max() <= 20 <= fit.lines.last.min()
    assert comparison_link(fit)["bins"] == "85"
    assert model.tuning.compute().best.settings == pe.tune(fit.sample.histogram).settings


def test_unequal_bins_are_drawn_as_densities():
    found = pe.denoise(pe.Histogram([10, 40, 100, 50], [0, 1, 5, 15, 20]))
    figure = found.plot()
    bars, curve = (figure.select_one({"name": name}) for name in ("raw", "curve"))
    assert_allclose(bars.data_source.data[bars.glyph.top], 0.05)
    assert_allclose(curve.data_source.data["upper"], found.upper / [1, 4, 10, 5])
    assert figure.yaxis[0].axis_label.text.startswith("Density")
