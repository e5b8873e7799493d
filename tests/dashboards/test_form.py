"""The server's half of a form, driven by the messages that a browser sends."""

import json

import pytest

from dashboards.parts.controls import control
from dashboards.parts.files import Inlet
from dashboards.parts.form import Fold, Form
from dashboards.parts.text import text, write
from propest.models.coverage.model import CoverageModel


def shown(form):
    def flattened(fields):
        for field in fields:
            yield field
            yield from flattened(field.get("fields", ()))

    return list(flattened(json.loads(form.described)))


def only(form, kind):
    (field,) = (each for each in shown(form) if each["kind"] == kind)
    return field


def send(form, kind, value):
    field = only(form, kind)
    form._handle_msg({"id": field["id"], "edit": field["edit"] + 1, "value": value})


def test_a_control_and_its_setting_follow_each_other():
    model = CoverageModel()
    form = Form(control(model, "trials"))
    send(form, "slider", "77")
    assert model.trials == 77
    model.trials = 12
    assert (only(form, "slider")["value"], only(form, "slider")["edit"]) == ("12", 1)


def test_a_refused_value_stays_in_its_box_until_it_is_corrected():
    model = CoverageModel(trials=30)
    form = Form(control(model, "trials"))
    send(form, "slider", "lots")
    assert (model.trials, only(form, "slider")["value"]) == (30, "lots")
    assert "must be a number" in only(form, "text")["text"]
    send(form, "slider", "30")
    assert "text" not in [each["kind"] for each in shown(form)]


def test_a_fold_with_nothing_to_show_is_not_sent():
    words = text()
    form = Form(Fold("More", [words]))
    assert shown(form) == []
    write(words, "Now")
    assert [each["kind"] for each in shown(form)] == ["fold", "text"]


def test_many_changes_are_sent_as_one():
    first, second = text(), text()
    form = Form(first, second)
    sent = []
    form.param.watch(sent.append, "described")
    with form.held():
        write(first, "a")
        write(second, "b")
    assert len(sent) == 1
    assert [each["text"] for each in shown(form)] == ["a", "b"]


@pytest.fixture
def chooser():
    received = []
    return Form(Inlet("file", 10, lambda *file: received.append(file))), received


def test_chunks_make_one_file_and_a_newer_file_replaces_an_unfinished_one(chooser):
    form, received = chooser
    for message in ({"name": "old", "size": 4}, {"chunk": b"zz"}, {"name": "new", "size": 4}, {"chunk": b"ab"}):
        send(form, "file", message)
    assert (received, only(form, "file")["doing"]) == ([], "Receiving, 50%")
    send(form, "file", {"chunk": b"cd"})
    assert received == [("new", b"abcd")]


@pytest.mark.parametrize(
    ("size", "cause"), [(11, "larger than the limit"), (2, "changed while it was being sent")], ids=["large", "grown"]
)
def test_a_file_that_is_not_as_announced_or_too_large_is_refused(chooser, size, cause):
    form, received = chooser
    send(form, "file", {"name": "file", "size": size})
    send(form, "file", {"chunk": b"a" * 11})
    assert received == []
    assert cause in only(form, "text")["text"]
