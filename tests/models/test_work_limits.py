"""No setting lets a visitor start more work than the limits allow."""

from dataclasses import replace

import param
import pytest

from dashboards.pages import PAGES, page_type, view_keys
from propest._core import limits
from propest._core.errors import InputError
from propest.intervals.registry import METHODS
from propest.models.classify.model import ClassifyModel
from propest.models.compare.model import CompareModel
from propest.models.core import links, work_limits
from propest.models.core.work_limits import Work
from propest.models.coverage.model import CoverageModel
from propest.models.prior.model import PriorModel
from tests.models.by_hand import ByHand

VIEWS = [(page, view) for page in PAGES for view in view_keys(page)]
BLAKER = {"method": "blaker", "methods": ["blaker"], "whole_methods": ["blaker"]}
WIDEST = " ".join(["1"] * 5000)


def largest(parameter):
    if isinstance(parameter, param.ListSelector):
        return links.to_text(list(parameter.objects))
    if isinstance(parameter, param.Number) and parameter.bounds:
        return str(parameter.bounds[1] - (0 if all(parameter.inclusive_bounds) else 1e-9))
    return None


@pytest.mark.parametrize(("page", "view"), VIEWS)
def test_each_control_at_its_largest_gives_a_first_result_or_a_refusal(page, view, monkeypatch, caplog):
    # Lower limits keep this test short. An estimate that is missing makes it very long.
    monkeypatch.setattr(limits, "PAGE_UPDATE_SECONDS", 0.5)
    monkeypatch.setattr(limits, "PAGE_STUDY_SECONDS", 30)

    def opened(**query):
        model = page_type(page).model_type(scheduler=ByHand())
        assert links.apply_query(model, {"view": view} | query) == []
        return model

    usual = opened()
    shown = usual.views[view].output
    controls = set(shown.settings) & set(links.linked_names(usual)) - {"seed"}
    texts = {name: text for name in sorted(controls) if (text := largest(usual.parameter(name)))}
    assert texts
    for name, text in texts.items():
        model = opened(**{name: text})
        output = model.views[view].output
        output.active = True
        model.scheduler.step(len(model.scheduler.waiting))
        assert output.error is not None or output.result is not None, name
        assert not caplog.records, (name, caplog.text)


@pytest.mark.parametrize(
    ("model_type", "output", "settings", "blamed"),
    [
        (CoverageModel, "summaries", BLAKER | {"trials": 10**6}, "trials"),
        (CoverageModel, "lengths", BLAKER | {"trials": 10**6}, "trials"),
        (CoverageModel, "against_p", BLAKER | {"trials": 10**6, "simulate": True}, "runs"),
        (CoverageModel, "against_trials", {"methods": ["discrete"], "most_trials": 20_000}, "most_trials"),
        (CoverageModel, "whole", {"probabilities": WIDEST, "runs": 50_000}, "runs"),
        (CoverageModel, "repeated", {"method": "jeffreys-hpd", "trials": 10**12, "drawn": 100_000}, "drawn"),
        (PriorModel, "position", {"posterior": "beta", "objective": "length", "trials": 20_000}, "trials"),
        (PriorModel, "curve", {"most_trials": 10_000, "rounds": 10}, "most_trials"),
        (CompareModel, "cell", {"method": "tuned", "bins": 2000, "runs": 1}, "bins"),
        (ClassifyModel, "decisions", {"method": "tuned", "bins": 300}, "method"),
        (ClassifyModel, "caution", {"method": "tuned", "bins": 300}, "method"),
        (ClassifyModel, "new_cases", {"method": "tuned", "bins": 300}, "method"),
    ],
)
def test_too_much_is_refused_and_its_control_named(model_type, output, settings, blamed):
    with pytest.raises(InputError, match="s of work, and this would take") as refusal:
        getattr(model_type(**settings), output).compute()
    assert refusal.value.argument == blamed


def test_an_n_beyond_the_methods_own_limit_is_refused_as_such():
    with pytest.raises(InputError, match="1,000,000 for blaker"):
        CoverageModel(**BLAKER, trials=10**9).lengths.compute()


def test_each_step_and_the_whole_are_limited():
    def check(*parts):
        work_limits.check(lambda: parts, {})

    check(Work(500, "a", steps=50), Work(10, "b"))
    with pytest.raises(InputError, match="One update"):
        check(Work(500, "a", steps=49))
    with pytest.raises(InputError, match="A study") as refusal:
        check(Work(200, "a", steps=50), Work(500, "b", steps=50))
    assert refusal.value.argument == "b"


@pytest.mark.parametrize("trials", [300, 20_000, 10**6])
@pytest.mark.parametrize("output", ["against_p", "against_trials", "lengths", "map", "summaries", "why", "repeated"])
def test_an_estimate_is_near_the_limits_that_are_really_found(output, trials, monkeypatch):
    """Blaker's entry gets Wilson's quick formula, which counts how many limits are asked for."""
    found, estimated = [], []

    def counting(n, *others):
        found.append(n.size)
        return METHODS["wilson"].limits(n, *others)

    monkeypatch.setitem(METHODS, "blaker", replace(METHODS["blaker"], limits=counting))
    monkeypatch.setattr(work_limits, "check_work", lambda *_: None)
    monkeypatch.setattr(work_limits, "check_study", lambda seconds, _: estimated.append(seconds))
    getattr(CoverageModel(**BLAKER, trials=trials, most_trials=trials), output).compute()
    seconds = METHODS["blaker"].seconds(sum(found), (), None)
    assert seconds / 1.5 < sum(estimated) < 5 * seconds
