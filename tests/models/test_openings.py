"""A picture that a view opens on is computed once for all visitors, unless it needs somebody's own data."""

import gc
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import param
import pytest

from dashboards.pages import PAGES, page_type
from propest._core.progress import Progress
from propest.analyses.classifying.folds import Recipe
from propest.io.export import to_csv
from propest.models.classify.model import ClassifyModel
from propest.models.core import links
from propest.models.core.call import Call
from propest.models.core.loading import Upload
from propest.models.core.model import Model
from propest.models.core.openings import OPENINGS, Openings
from propest.models.core.output import Output
from propest.models.core.view import View
from propest.models.coverage.model import CoverageModel
from propest.models.denoise.model import DenoiseModel
from tests.models.by_hand import ByHand

TEXT = "x\n" + "\n".join(str(value) for value in range(50))


def visit(page, **query):
    model = page_type(page).model_type(scheduler=ByHand())
    assert links.apply_query(model, query) == []
    return page_type(page)(model)


@pytest.mark.parametrize(("page", "query"), [(page, {}) for page in PAGES] + [("denoise", {"source": "penguins"})])
def test_the_second_visitor_has_the_picture_at_once_and_computes_nothing(page, query):
    first = visit(page, **query)
    first.model.scheduler.finish()
    second = visit(page, **query)
    assert second.model.scheduler.waiting == []
    assert second.section.output.result is first.section.output.result is not None
    assert links.to_query(second.model) == links.to_query(first.model)


def test_other_settings_get_another_picture_and_a_drag_is_not_kept():
    first, second = CoverageModel(trials=10), CoverageModel(trials=11)
    first.against_p.active = second.against_p.active = True
    assert "N = 11" in second.against_p.result.caption
    first.trials = 12
    assert len(OPENINGS) == 2


@pytest.mark.parametrize(
    "own", [{"pasted": TEXT, "source": "pasted"}, {"upload": Upload("a", TEXT.encode()), "source": "file"}]
)
def test_a_visitors_data_are_never_kept(own):
    model = DenoiseModel(curves="auto", **own)
    model.loaded.active = model.fit.active = True
    assert model.fit.result.sample.histogram.trials == 50
    assert len(OPENINGS) == 0


def test_what_the_first_visitor_does_next_leaves_the_picture_alone():
    first = visit("coverage", methods="wald~wilson")
    first.model.scheduler.finish()
    before = to_csv(first.section.output.result.table())
    first.model.methods.append("blaker")
    first.model.trials = 7
    first.model.scheduler.finish()
    assert to_csv(visit("coverage", methods="wald~wilson").section.output.result.table()) == before


@pytest.mark.parametrize(("model_type", "output"), [(DenoiseModel, "fit"), (ClassifyModel, "decisions")])
@pytest.mark.parametrize("finished", [False, True])
def test_a_kept_picture_does_not_keep_its_visitor(model_type, output, finished):
    model = model_type(scheduler=ByHand())
    getattr(model, output).active = True
    model.scheduler.finish() if finished else model.scheduler.step()
    visitor = weakref.ref(model)
    del model
    gc.collect()
    assert len(OPENINGS) > 0
    assert visitor() is None


def test_the_second_visitor_inherits_the_work_behind_the_picture(monkeypatch):
    ClassifyModel(folds=2).decisions.active = True
    monkeypatch.setattr(Recipe, "fit", None)
    second = ClassifyModel(folds=2)
    second.decisions.active = True
    second.z = 3.0
    assert (second.decisions.result.z, second.decisions.error) == (3, None)


def slow_model(function):
    class SlowView(View):
        key = title = "slow"
        x = param.Number(1)

        def __init__(self, model):
            super().__init__(model)
            self.slow = Output(model, function)

    class Slow(Model):
        view_types = (SlowView,)

    return Slow


def test_visitors_who_join_together_share_one_computation():
    calls, all_joined = [], threading.Barrier(4)

    def slow(x):
        calls.append(x)
        return [x]

    def join(model):
        model.slow.active = True
        all_joined.wait()
        model.scheduler.finish()
        return model.slow.result

    make = slow_model(slow)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(join, [make(ByHand()) for _ in range(4)])) == [[1]] * 4
    assert calls == [1]


def test_a_study_goes_on_for_the_others_when_its_first_visitor_leaves():
    done = []

    def study(x):
        for step in range(1, 5):
            done.append(step)
            yield Progress(step / 4, step)

    make = slow_model(study)
    first, second = make(ByHand()), make(ByHand())
    first.slow.active = second.slow.active = True
    first.scheduler.step(2)
    first.close()
    first.scheduler.finish()
    second.scheduler.finish()
    assert (second.slow.result, done) == (4, [1, 2, 3, 4])


def test_a_fault_is_not_kept(caplog):
    outcomes = [MemoryError(), 5]

    def flaky(x):
        if isinstance(outcome := outcomes.pop(0), Exception):
            raise outcome
        return outcome

    make = slow_model(flaky)
    first, second = make(), make()
    first.slow.active = second.slow.active = True
    assert "MemoryError" in str(first.slow.error)
    assert second.slow.result == 5


def keep(openings, key, values):
    def function():
        array = np.zeros(values)
        return lambda: array[:1]  # As a report holds its table.

    call = openings.share(key, Call(function, None, {}, {}))
    call.result()
    openings.weigh(key)
    return call


def test_the_picture_asked_for_longest_ago_goes_first():
    openings = Openings(most_calls=2, most_bytes=10**9)
    a, b = keep(openings, "a", 1), keep(openings, "b", 1)
    keep(openings, "a", 1)
    keep(openings, "c", 1)
    assert keep(openings, "a", 1) is a
    assert keep(openings, "b", 1) is not b


def test_the_memory_is_bounded_and_one_huge_picture_pushes_no_other_out():
    openings = Openings(most_calls=100, most_bytes=2_000_000)
    for key in "abc":
        keep(openings, key, 100_000)
    assert len(openings) == 2
    keep(openings, "huge", 1_000_000)
    assert len(openings) == 2
