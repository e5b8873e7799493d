"""A released link opens, and means what it did or says what has changed."""

import threading
from urllib.parse import parse_qsl

import numpy as np
import pytest

import propest as pe
from dashboards.pages import page_type
from propest._core import limits
from propest._core.notes import is_warning
from propest.models.core import links
from propest.models.core.aside import Aside
from propest.models.core.model import Model
from propest.models.core.output import Output, State
from propest.models.core.view import View
from propest.models.core.work_limits import LongWork
from propest.models.estimate import plan
from tests.models.by_hand import ByHand

CLASSIFY = "page=classify&bins=8&folds=2&"
# As ac15701 wrote it.
FULL_CLASSIFY = (
    "page=classify&source=penguins&sheet=&separator=auto&decimal=auto&dates=auto&encoding=auto&header=&missing="
    "&view=decisions&label=&first=&second=&features=&z=2.0&p_crit=0.7&prior=0.3&method=auto&bins=8&folds=2&seed=1"
)
# Only a broken test waits this long.
PATIENCE = 30


def opened(link, afresh=False):
    query = dict(parse_qsl(link, keep_blank_values=True))
    model = page_type(query.pop("page")).model_type(scheduler=ByHand())
    assert links.apply_query(model, query, afresh) == []
    return model, model.views[model.view].output


def changes(output):
    return [note for note in output.compute().notes if getattr(note, "kind", "") == "changed-link"]


def test_a_threshold_without_a_label_warns_that_the_classes_are_others():
    model, output = opened(CLASSIFY + "p_crit=0.7")
    other_label, dependence = changes(output)
    assert output.compute().classes == ("female", "male")
    assert is_warning(other_label)
    assert "Adelie against Chinstrap" in other_label
    assert "Ignore dependence" in dependence

    model.change("z", 1.0)
    assert len(changes(output)) == 2
    model.change("label", "species")
    assert changes(output) == []


@pytest.mark.parametrize("view", ["decisions", "caution"])
def test_a_prior_for_three_classes_is_not_dropped_in_silence(view):
    model, output = opened(CLASSIFY + f"view={view}&label=species&prior=0.3&features=body_mass_g")
    assert any("0.3 is not used" in note for note in filter(is_warning, output.compute().notes))
    assert "prior" not in model.unused_settings()
    model.change("among", "two")
    assert model.recipe.compute().priors == 0.3
    assert not any(map(is_warning, output.compute().notes))


def test_a_label_of_three_classes_says_which_two_it_meant():
    (note,) = changes(opened(CLASSIFY + "view=densities&label=island&features=body_mass_g")[1])
    assert "Biscoe against Dream" in note


@pytest.mark.parametrize("afresh", [False, True])
def test_a_full_link_or_file_of_the_first_release_keeps_its_pair_and_its_prior(afresh):
    model, output = opened(FULL_CLASSIFY, afresh)
    assert output.compute().classes == ("Adelie", "Chinstrap")
    assert model.recipe.compute().priors == 0.3
    (note,) = changes(output)
    assert "Ignore dependence" in note
    assert not model.holds_private(output.settings)
    assert "first_link" not in links.to_query(model)


@pytest.mark.parametrize(
    ("link", "afresh"),
    [
        ("page=classify&view=densities", False),
        (CLASSIFY + "view=densities&among=all&label=species", False),
        (CLASSIFY + "view=densities&source=penguins", True),
        ("page=denoise&trials=40", False),
        ("page=denoise&source=nile&curves=auto", False),
    ],
)
def test_other_links_get_no_note(link, afresh):
    assert changes(opened(link, afresh)[1]) == []


def test_a_link_to_a_table_says_how_to_get_the_first_releases_curve():
    link = "page=denoise&source=nile&bins=12"
    (note,) = changes(opened(link)[1])
    addition = note.partition(" add ")[2].removesuffix(" to it.")
    _, output = opened(link + addition)
    assert changes(output) == []
    fit = output.compute()
    (curve,) = fit.curves.values()
    np.testing.assert_allclose(curve.upper, pe.denoise(fit.sample.histogram, "goofy").upper)


def test_a_table_whose_bootstrap_is_out_of_reach_gets_the_first_releases_band():
    model, _ = opened("page=denoise&source=pasted&holds=counts&l_max=500")
    model.pasted = "n\n" + "5\n7\n" * 2000
    planned = model.goofy_plan.compute()
    assert planned.band == "calibrated"
    assert "bootstrap would take too long" in planned.notes[0]
    assert planned.seconds < limits.PAGE_UPDATE_SECONDS


@pytest.mark.parametrize(
    "link",
    [
        "page=prior&view=all&most_trials=10000&posterior=beta",
        "page=prior&view=all&most_trials=10000&posterior=beta&rounds=10&grid=paper",
        "page=prior&view=zones&zone_trials=2000&posterior=beta&zones=60&bins=3",
        "page=coverage&view=length&methods=blaker&trials=1000000",
        "page=coverage&view=whole&runs=50000&probabilities=" + "+".join(["1"] * 5000),
        "page=compare&view=runs&method=tuned&bins=20&runs=24000",
        "page=estimate&view=plan&guess1=0.5&guess2=0.4997",
        "page=estimate&view=plan&goal=width&width_method=discrete&width=0.02",
    ],
    ids=lambda link: link[:70],
)
def test_a_link_at_the_largest_settings_shows_progress_and_can_be_cancelled(link):
    model, output = opened(link)
    output.active = True
    model.scheduler.step()
    assert output.error is None
    first = output.progress
    model.scheduler.step()
    assert 0 < first < output.progress < 0.1
    assert not output.result.download().empty

    output.cancel()
    model.scheduler.finish()
    assert (output.state, output.error) == (State.CANCELLED, None)


@pytest.mark.parametrize(
    "link",
    [
        "page=coverage&view=summary&methods=blaker&trials=1000000",
        "page=coverage&view=p&methods=blaker&trials=1000000&simulate=true",
        "page=coverage&view=n&methods=discrete&most_trials=20000",
        "page=coverage&view=sampling&method=mid-p&trials=1000000000000&drawn=100000",
        "page=prior&posterior=beta&objective=length&trials=20000",
        "page=compare&view=runs&method=tuned&bins=10000&runs=1",
    ],
)
def test_a_link_with_long_steps_is_admitted_and_goes_aside(link, monkeypatch):
    asked = []
    monkeypatch.setattr(Aside, "attend", lambda _, step, seconds: asked.append(step))
    model, output = opened(link)
    output.active = True
    model.scheduler.step(2)
    assert (len(asked), output.error, output.state) == (2, None, State.WORKING)
    output.cancel()
    model.scheduler.finish()
    assert (len(asked), output.state) == (2, State.CANCELLED)


def test_a_plan_made_in_steps_is_the_librarys(monkeypatch):
    monkeypatch.setattr(plan, "_QUICK_SECONDS", 0)
    monkeypatch.setattr(plan, "_STEP_SECONDS", 1e-3)
    _, output = opened("page=estimate&view=plan")
    found = output.compute().plan
    expected = pe.sample_size(power=0.8, p=0.6, p2=0.45)
    assert (found.sentence, found.notes) == (expected.sentence, expected.notes)
    assert found.to_frame().equals(expected.to_frame())


def model_with_a_long_step(step):
    class Slow(View):
        key = title = "slow"

        def __init__(self, model):
            super().__init__(model)
            self.upstream = Output(model, lambda view: step(), lambda: [LongWork(60, "view")])
            self.output = Output(model, lambda upstream: upstream + 1)

    class SlowModel(Model):
        view_types = (Slow,)

    model = SlowModel(scheduler=ByHand())
    return model, model.views["slow"].output


def test_a_long_step_holds_up_no_pool_and_is_not_lost_when_cancelled():
    begun = []
    may_end = threading.Event()

    def step():
        begun.append(threading.current_thread())
        may_end.wait(PATIENCE)
        return 41

    model, output = model_with_a_long_step(step)
    output.active = True
    model.scheduler.step(3)
    assert (output.state, output.result) == (State.WORKING, None)
    output.cancel()
    model.scheduler.finish()
    assert output.state is State.CANCELLED

    may_end.set()
    model.scheduler.stretch_seconds = PATIENCE
    output.restart()
    model.scheduler.finish()
    assert (output.state, output.result) == (State.DONE, 42)
    assert len(begun) == 1
    assert begun[0] is not threading.current_thread()


def test_a_fault_in_a_long_step_is_reported(caplog):
    model, output = model_with_a_long_step(lambda: 1 / 0)
    model.scheduler.stretch_seconds = PATIENCE
    output.active = True
    model.scheduler.finish()
    assert "ZeroDivisionError" in str(output.error)
    assert "A computation failed" in caplog.text
