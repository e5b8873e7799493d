"""Each lesson asks, moves and explains, and what it states is what the page then shows."""

import re
from functools import cache

import pytest

from dashboards.lessons import load_lessons
from dashboards.pages import page_type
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


@cache
def caption_at(name, place):
    return caption_of(page_at(name, place))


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
