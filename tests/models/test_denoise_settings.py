"""What moves along with a setting of the De-noise page, and which controls are idle."""

import pytest

from propest.models.denoise.model import DenoiseModel

CHOICES = {
    "column": "a",
    "frequency": "n",
    "low": 1.0,
    "high": 9.0,
    "log": True,
    "by": "g",
    "first": "p",
    "second": "q",
    "floor": 0.0,
    "selected": 3,
}
DATES = "day\n" + "\n".join(f"2021-03-{day:02}" for day in range(1, 29))
CLOCK = "at\n" + "\n".join(f"{hour:02}:15:00" for hour in range(24))


@pytest.mark.parametrize(
    ("name", "value", "dropped"),
    [
        ("column", "b", "low high log first second selected"),
        ("column", "n", "frequency low high log first second selected"),
        ("holds", "counts", "column frequency low high log first second selected"),
        ("frequency", "m", "first second selected"),
        ("by", "h", "first second"),
        ("y", "b", "floor selected"),
        ("pdf", "normal", "low high"),
        ("source", "nile", " ".join(CHOICES)),
        ("bins", 30, ""),
    ],
)
def test_a_change_drops_only_the_choices_that_it_outdates(name, value, dropped):
    model = DenoiseModel(source="pasted", **CHOICES)
    model.change(name, value)
    expected = CHOICES | model.defaults(dropped.split()) | {name: value}
    assert {each: getattr(model, each) for each in expected} == expected


@pytest.mark.parametrize(
    ("settings", "idle"),
    [
        ({}, "frequency log beta_a"),
        ({"pdf": "beta", "curves": "auto"}, "frequency log l_max"),
        ({"source": "penguins"}, "frequency beta_a trials"),
        ({"source": "penguins", "frequency": "year"}, "beta_a trials"),
        ({"source": "pasted", "pasted": DATES}, "low log beta_a trials"),
        ({"source": "pasted", "pasted": CLOCK}, "low beta_a trials"),
        ({"source": "pasted", "holds": "counts"}, "frequency bins low log beta_a trials"),
        ({"source": "pasted", "holds": "counts", "view": "groups"}, "beta_a trials"),
    ],
)
def test_idle_controls(settings, idle):
    model = DenoiseModel(**settings)
    model.loaded.active = True
    assert model.unused_settings() & {"frequency", "bins", "low", "log", "beta_a", "trials", "l_max"} == {*idle.split()}


def test_groups_bring_an_example_since_a_simulation_has_none():
    model = DenoiseModel()
    model.change("view", "groups")
    assert (model.source, model.curves, model.band) == ("penguins", "both", "bootstrap")


def test_tuning_shows_its_curve_with_a_band_that_holds_there():
    model = DenoiseModel(curves="auto", bins=20)
    model.views["histogram"].tune()
    chosen = model.tuning.result.best.settings
    assert (model.l_min, model.l_max, model.w_t, model.cycles) == tuple(vars(chosen).values())[:4]
    assert (model.suggested, model.curves, model.band, model.tuning.active) == (False, "both", "bootstrap", True)
    model.change("view", "series")
    assert not model.tuning.active


def test_a_series_with_ties_is_described_by_its_means():
    text = "t,v\n" + "".join(f"{row // 2},{row % 7}\n" for row in range(40))
    fit = DenoiseModel(view="series", source="pasted", pasted=text, x="t", y="v").series.compute()
    assert fit.counted.cases == 40
    assert fit.caption.startswith("The curve through the means at 20 distinct x runs")
