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
from propest.models.core.aside import Aside
from propest.models.coverage.model import CoverageModel
from tests.models.by_hand import ByHand

VIEWS = [(page, view) for page in PAGES for view in view_keys(page)]
BLAKER = {"method": "blaker", "methods": ["blaker"], "whole_methods": ["blaker"]}


def largest(parameter):
    if isinstance(parameter, param.ListSelector):
        return links.to_text(list(parameter.objects))
    if isinstance(parameter, param.Number) and parameter.bounds:
        return str(parameter.bounds[1] - (0 if all(parameter.inclusive_bounds) else 1e-9))
    return None


@pytest.mark.parametrize(("page", "view"), VIEWS)
def test_each_control_at_its_largest_gives_a_first_result_or_a_refusal_or_goes_aside(page, view, monkeypatch, caplog):
    # Lower limits keep this test short. An estimate that is missing makes it very long.
    monkeypatch.setattr(limits, "PAGE_UPDATE_SECONDS", 0.5)
    monkeypatch.setattr(limits, "PAGE_STUDY_SECONDS", 30)
    went_aside = []
    monkeypatch.setattr(Aside, "attend", lambda *_: went_aside.append(True))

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
        went_aside.clear()
        output.active = True
        model.scheduler.step(len(model.scheduler.waiting))
        assert output.error is not None or output.result is not None or went_aside, name
        assert not caplog.records, (name, caplog.text)


@pytest.mark.parametrize(
    ("model_type", "output", "settings", "blamed"),
    [
        (CompareModel, "cell", {"method": "tuned", "bins": 2000, "runs": 10}, "runs"),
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


@pytest.mark.parametrize("trials", [300, 20_000, 10**6])
@pytest.mark.parametrize("output", ["against_p", "against_trials", "lengths", "map", "summaries", "why", "repeated"])
def test_an_estimate_is_near_the_limits_that_are_really_found(output, trials, monkeypatch):
    """Blaker's entry gets Wilson's quick formula, which counts how many limits are asked for."""
    found, estimated = [], []

    def counting(n, *others):
        found.append(n.size)
        return METHODS["wilson"].limits(n, *others)

    monkeypatch.setitem(METHODS, "blaker", replace(METHODS["blaker"], limits=counting))
    check = work_limits.check
    monkeypatch.setattr(work_limits, "check", lambda *given: estimated.extend(check(*given)) or [])
    getattr(CoverageModel(**BLAKER, trials=trials, most_trials=trials), output).compute()
    seconds = METHODS["blaker"].seconds(sum(found), (), None)
    assert seconds / 1.5 < sum(part.seconds for part in estimated) < 5 * seconds
