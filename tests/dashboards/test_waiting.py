"""The parts that follow time: a progress bar, a Play button, and a chart that comes later."""

import time
from unittest.mock import Mock

import panel as pn
import pytest

from dashboards.parts.later import Later
from dashboards.parts.player import Player
from dashboards.parts.status import Status
from propest.models.core.output import Output, State
from propest.models.coverage.model import CoverageModel


@pytest.fixture
def model():
    return CoverageModel()


@pytest.fixture
def output(model):
    return Output(model, lambda trials: trials)


def shown(group):
    """Each field's words, or else its share that is done."""
    fields = group.describe()["fields"] if group.is_shown else []
    return [field.get("text") or field.get("label") or field["done"] for field in fields]


def test_only_slow_work_shows_its_progress_and_cancelled_work_can_run_again(output):
    status = Status(output)
    assert shown(status) == []
    output.started = time.monotonic() + 60  # However slow the machine is, no time has passed.
    output.progress = 0.1
    assert shown(status) == []

    output.started = time.monotonic() - 100
    output.progress = 0.99
    assert shown(status) == ["99% done, about 1 s left", 0.99, "Cancel"]
    output.param.update(progress=None, state=State.CANCELLED)
    assert shown(status) == ["Cancelled. What was done is shown.", "Run again"]
    output.state = State.DONE
    assert shown(status) == []


@pytest.mark.parametrize("ending", ["pressed again", "no more steps", "hidden"])
def test_playing_goes_on_until_it_has_a_reason_to_end(ending, model, output, monkeypatch):
    schedule = Mock()
    monkeypatch.setattr(type(pn.state), "add_periodic_callback", schedule)
    player = Player(model, output, Mock(side_effect=[True, False]), milliseconds=250)
    (button,) = player.fields
    button.receive(None)
    advance, period = schedule.call_args.args
    advance()
    assert (shown(player), period, schedule.return_value.stop.call_count) == (["Pause"], 250, 0)

    if ending == "pressed again":
        button.receive(None)
    elif ending == "no more steps":
        advance()
    else:
        model.hidden = True
    assert (shown(player), schedule.return_value.stop.call_count) == (["Play"], 1)


def test_a_later_chart_keeps_its_room_until_the_page_has_loaded(monkeypatch):
    onload = Mock()
    monkeypatch.setattr(type(pn.state), "onload", onload)
    parts = [pn.Spacer(min_height=200), pn.Spacer(), pn.Spacer(min_height=50)]
    later = Later(*parts)
    assert (later.objects, later.min_height) == ([], 250)
    onload.call_args.args[0]()
    assert (later[0].objects, later.min_height) == (parts, None)
