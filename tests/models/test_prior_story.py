"""Play tells the real search, thinned, in about 15 seconds and on axes that keep still."""

import numpy as np
import panel as pn
import pytest

import dashboards
import propest as pe
from propest.models.prior import search
from propest.models.prior.model import PriorModel
from tests.plots.drawn import coordinate

SETTINGS = [
    {},
    {"trials": 1},
    {"bins": 100, "trials": 100},
    {"posterior": "beta", "p_range": (0.0, 0.1)},
    {"objective": "length", "trials": 12},
    {"objective": "length", "trials": 12, "floor": 0.9999},
    {"optimizer": "newton", "grid": "paper", "start": 1.0},
    {"optimizer": "newton", "start": 30.0},
]


@pytest.fixture
def clock(monkeypatch):
    class Clock:
        seconds = 0.0

        def monotonic(self):
            return self.seconds

    monkeypatch.setattr(search, "time", Clock())
    return search.time


def playing(view, clock, tick=0.25):
    view.start_playing()
    yield view.output.result
    goes_on = True
    while goes_on:
        clock.seconds += tick
        goes_on = view.play_on()
        yield view.output.result


def opened(**settings):
    view = PriorModel(**settings).views["one"]
    view.output.active = True
    return view


@pytest.mark.parametrize("settings", SETTINGS, ids=str)
def test_the_story_takes_15_seconds_on_fixed_axes_that_hold_every_frame(settings, clock):
    page = dashboards.page("prior", **settings)
    figures = [pane.object for pane in page.section.layout.select(pn.pane.Bokeh)]

    def axes():
        return [coordinate(figure, "frame", axis).tolist() for figure in figures for axis in "xy"]

    opening = axes()
    (_, right), (low, high) = opening[:2]
    stages = []
    for shown in playing(page.model.views["one"], clock, tick=1.25):
        assert axes() == opening
        (x,), (y,) = (coordinate(figures[0], "current", axis) for axis in "xy")
        assert x in [step.alpha0 for step in shown.fit.steps]
        assert x <= right
        assert low <= y <= high or (shown.landscape.by_length and np.isnan(y))
        stages.append(int(shown.stage.split()[1]))
    assert 15 <= clock.seconds <= 16.25
    assert stages == sorted(stages)
    assert set(stages) == set(range(1, stages[-1] + 1))
    assert page.model.step is None


def test_the_scan_nears_the_promise_and_then_the_search_narrows(clock):
    frames = list(dict.fromkeys(playing(opened(), clock)))
    best = pe.optimize_prior(40).alpha0
    gaps = [each.prior.value**0.5 for each in frames if "Scan" in each.stage and each.alpha0 < best]
    assert 17 <= len(gaps) <= 21
    assert gaps == sorted(gaps, reverse=True)
    assert 3 < gaps[0] / gaps[-1] < 8
    widths = [np.ptp(each.searched) for each in frames if "Narrow" in each.stage]
    assert len(widths) == 9
    assert widths == sorted(widths, reverse=True)
    assert widths[-1] < 0.01 < 1 < widths[0]
    assert frames[-1].alpha0 == best


def test_the_scan_traces_the_curve_and_keeps_the_answer_for_the_end():
    page = dashboards.page("prior", step=150)
    figure = page.section.layout.select(pn.pane.Bokeh)[0].object
    tried = pe.optimize_prior(40).to_frame().alpha0[:150]
    np.testing.assert_array_equal(coordinate(figure, "steps", "x"), tried)
    assert coordinate(figure, "objective", "x")[-1] == pytest.approx(tried.iloc[-1], abs=0.01)
    assert np.isnan(coordinate(figure, "optimum", "x")).all()


def test_step_goes_through_the_frames_and_play_goes_on_from_there(clock):
    view = opened()
    frames = view.output.result.story.frames
    for frame in [*frames[:-1], None, *frames[:5]]:
        view.advance()
        assert view.step == frame
    view.start_playing()
    assert view.play_on()
    assert view.step == frames[4]

    view.choose_at(1.5)
    assert not view.play_on()
    assert view.output.result.alpha0 == 1.5
