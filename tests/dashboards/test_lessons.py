"""Each lesson asks, moves and explains, and what it states is what the page then shows."""

import re
from functools import cache

import pytest

from dashboards.lessons import OWN_LESSONS, Step, load_lessons
from dashboards.pages import page_type
from dashboards.parts.controls import Control
from dashboards.parts.figures import figure_panes
from dashboards.sight import Sight
from propest._core.errors import InputError
from propest.models.core import links
from propest.models.core.setting_text import checked_value, from_text

LESSONS = load_lessons()
STEPS = [(name, place) for name, lesson in LESSONS.items() for place in range(len(lesson.steps))]
MOVES = [(name, place) for name, place in STEPS if LESSONS[name].steps[place].sets]
# What a phone has room for, above the plot.
MOST_WORDS = 50
# Links to these have been given out.
RELEASED = """what-95-means unlucky-n prior-and-posterior hundred-bins newton-stalls discrete-posterior
forty-observations cusp hidden-peaks band-in-the-tails withholding"""


def page_at(name, place):
    """A fresh page, as a visitor finds it on reaching this step."""
    settings = LESSONS[name].settings_after(place - 1)
    kind = page_type(settings.pop("page"))
    model = kind.model_type()
    assert links.apply_query(model, settings, afresh=True) == []
    return kind(model)


def caption_of(page):
    assert page.section.output.error is None
    return page.section.output.result.caption


untouched_page_at = cache(page_at)


def caption_at(name, place):
    return caption_of(untouched_page_at(name, place))


def label_to_look_for(parameter, value):
    """A control's own label, but for a view that of its tab."""
    if parameter.name != "view":
        return parameter.label
    return next(label for label, view in parameter.names.items() if view == value)


def test_the_basics_come_first_and_no_released_lesson_is_lost():
    assert next(iter(LESSONS)) == "what-95-means"
    assert set(RELEASED.split()) <= set(LESSONS)


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_asks_then_moves_then_explains(name):
    predict, *moves, why = LESSONS[name].steps
    assert re.search(r"Predict: .*\?$", predict.text)
    assert not predict.sets
    assert moves
    assert all(step.sets for step in moves)
    assert why.shows
    assert not why.sets
    assert [figure for figure in why.shows if figure in caption_at(name, 0)] == [], "The answer is given away."


@pytest.mark.parametrize(("name", "place"), STEPS)
def test_a_step_is_short_and_its_figures_are_the_pages(name, place):
    step = LESSONS[name].steps[place]
    caption = caption_at(name, place)
    assert len(step.text.split()) <= MOST_WORDS
    for figure in step.shows:
        assert figure in step.text
        assert figure in caption


@pytest.mark.parametrize(("name", "place"), MOVES)
def test_a_move_names_its_controls_and_changes_the_result_by_hand_as_by_the_button(name, place):
    lesson = LESSONS[name]
    before, after = lesson.settings_after(place - 1), lesson.settings_after(place)
    page = page_at(name, place)
    for setting, text in after.items():
        if before.get(setting) != text:
            parameter = page.model.parameter(setting)
            assert f"“{label_to_look_for(parameter, text)}”" in lesson.steps[place].text
            page.model.change(setting, checked_value(parameter, from_text(parameter, text)))
    assert caption_of(page) == caption_at(name, place + 1)
    assert caption_of(page) != caption_at(name, place)


@pytest.mark.parametrize(("name", "place"), STEPS)
def test_a_step_declares_the_controls_that_it_quotes_and_the_page_has_what_it_declares(name, place):
    step = LESSONS[name].steps[place]
    page = untouched_page_at(name, place)
    assert Sight().show(step, page) == []
    plots = sum(map(len, figure_panes(page.section.layout)))
    assert all(int(number) <= plots for number in re.findall(r"plot (\d)", " ".join(step.results)))

    names = {each.first_label: each.first_label for each in page.fields() if each.kind == "button"}
    settings = [each for each in page.fields() if isinstance(each, Control)]
    in_use = [each for each in settings if each.is_shown or each.setting in step.all_controls]
    names |= {each.parameter.label: each.setting for each in in_use}
    quoted = re.findall(r"“(.*?)”", step.text) + re.findall(r"[Pp]ress ([A-Z]\w+)", step.text)
    assert {names[label] for label in quoted if label in names} <= set(step.all_controls)


def test_unknown_names_are_reported_and_the_rest_are_kept():
    sight = Sight()
    step = Step("Look.", sets="p=0.1", controls=("Play", "trails"), results=("plot 2", "plto"))
    control, result = sight.show(step, page_at("what-95-means", 0))
    assert "control “trails”" in control
    assert "result “plto”" in result
    assert (sight.named["settings"], sight.named["results"]) == (["p"], ["plot 2"])
    assert [each.first_label for each in sight.buttons.fields] == ["Play"]
    sight.clear()
    assert not sight.buttons.is_shown


def test_a_named_control_is_unfolded():
    page = page_at("what-95-means", 0)
    Sight().show(Step("Look.", controls=("seed",)), page)
    assert [each.properties["unfolded"] for each in page.fields() if each.kind == "fold"] == [1]


def test_names_that_are_not_a_list_are_refused(tmp_path, monkeypatch):
    own = tmp_path / "own.toml"
    own.write_text('[mine]\ntitle = "Mine"\nlink = "?page=prior"\ntext = "Look."\ncontrols = "trials"')
    monkeypatch.setenv(OWN_LESSONS, str(own))
    with pytest.raises(InputError, match=r"\[mine\].*controls must be a list"):
        load_lessons()
