import param
import pytest

from propest._core import limits
from propest._core.errors import InputError
from propest._core.progress import Progress
from propest.models.core import loading
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.view import View
from propest.models.denoise.model import DenoiseModel
from tests.models.by_hand import ByHand


def root(x):
    if x < 0:
        raise InputError("x is negative.", "x")
    return x**0.5


def counting(x):
    for done in range(1, 5):
        yield Progress(done / 4, (x, done))


class ExampleView(View):
    key = title = "example"
    x = param.Number(4)

    def __init__(self, model):
        super().__init__(model)
        self.root, self.counting = Output(model, root), Output(model, counting)


class Example(Model):
    view_types = (ExampleView,)


@pytest.fixture
def model():
    return Example(ByHand())


def test_many_changes_are_served_by_one_more_call_and_end_on_the_newest(model):
    model.root.active = True
    for model.x in (9, 16, 25):
        assert len(model.scheduler.waiting) == 1
    model.scheduler.step(2)
    assert (model.root.result, model.root.progress, model.scheduler.waiting) == (5, None, [])


def test_an_error_leaves_the_last_good_result(model):
    model.root.active = True
    model.scheduler.step()
    model.x = -1
    model.scheduler.step()
    assert (model.root.result, model.root.error.argument) == (2, "x")


def test_what_nobody_sees_is_not_computed(model):
    model.x = 9
    assert model.scheduler.waiting == []


def test_cancel_keeps_what_is_done_and_run_again_finishes(model):
    model.counting.active = True
    model.scheduler.step(2)
    model.counting.cancel()
    model.scheduler.step()
    assert (model.counting.result, model.counting.cancelled, model.scheduler.waiting) == ((4, 2), True, [])
    model.counting.restart()
    model.scheduler.finish()
    assert (model.counting.result, model.counting.progress) == ((4, 4), None)


def test_a_stale_partial_result_is_never_shown(model):
    seen = []
    model.counting.param.watch(lambda event: seen.append(event.new), "result")
    model.counting.active = True
    model.scheduler.step()
    model.x = 7
    model.scheduler.step(5)
    assert seen == [(4, 1), (7, 1), (7, 2), (7, 3), (7, 4)]


def test_closing_stops_the_work(model):
    model.counting.active = True
    model.scheduler.step()
    model.close()
    model.scheduler.step()
    assert model.scheduler.waiting == []


def test_a_study_that_far_outlasts_its_estimate_is_stopped(model, monkeypatch):
    monkeypatch.setattr(limits, "PAGE_STUDY_SECONDS", -1)
    model.counting.active = True
    model.scheduler.step()
    assert "was stopped" in str(model.counting.error)
    assert model.scheduler.waiting == []


@pytest.mark.parametrize("tool", ["tuning", "calibrating"])
def test_a_cancelled_tool_waits_for_its_button(tool):
    model = DenoiseModel(scheduler=ByHand(), trials=50, bins=10)
    output = getattr(model, tool)
    output.run()
    output.cancel()
    model.scheduler.finish()
    model.seed += 1
    assert (model.scheduler.waiting, output.active, output.cancelled) == ([], False, False)


def test_a_file_that_cannot_be_read_is_read_once(monkeypatch):
    reads = []
    parse = loading.parse_table
    monkeypatch.setattr(loading, "parse_table", lambda *given: reads.append(given) or parse(*given))
    model = DenoiseModel(source="file", upload=loading.Upload("a.pdf", b"%PDF-1.7"))
    model.loaded.active = model.fit.active = True
    model.bins = 30
    assert "PDF" in str(model.fit.error)
    assert len(reads) == 1
