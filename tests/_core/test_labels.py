"""The order of labels, their look-alikes and their opposites."""

import itertools

import numpy as np
import pytest

import propest as pe
from propest._core.label_order import natural_order

ORDERS = [
    ["Week 1", "Week 2", "Week 10"],
    ["2.5 mg", "10 mg", "100 mg", "Placebo"],
    ["-1", "0", "2", "10"],
    ["0", "1", "2", "3+"],
    ["Under 5", "5 to 9", "10-14", "15 and over", "Unknown"],
    ["<$9,999", "$10,000-$24,999", "$100,000+"],
    ["Disagree", "Agree"],
    ["Strongly disagree", "Disagree", "Neither agree nor disagree", "Agree", "Strongly Agree", "Don't know"],
    ["Very dissatisfied", "Somewhat dissatisfied", "Neutral", "Somewhat satisfied", "Very satisfied"],
    ["Not at all likely", "Not very likely", "Somewhat likely", "Extremely likely"],
    ["Never", "Rarely", "Sometimes", "Often", "Always"],
    ["Poor", "Fair", "Good", "Very good", "Excellent"],
    ["low", "medium", "high"],
    ["None", "Mild", "Moderate", "Severe"],
    ["Mon", "Tue", "Fri"],
    ["January", "February", "April"],
    ["A1", "A2", "B1"],
    ["apple", "Good", "low"],
]


@pytest.mark.parametrize("order", ORDERS, ids=lambda order: order[0])
def test_labels_come_in_their_natural_order(order):
    shuffled = np.random.default_rng(0).permutation(order[::-1] * 2).tolist()
    found = pe.tabulate(shuffled, by=shuffled)
    assert list(found.categories) == list(found.groups) == order


# From low to high. The words within one step are equally strong.
STRENGTHS = [
    ["Not at all"],
    ["Not"],
    ["Not too", "Not so", "Not very"],
    ["Slightly", "Somewhat", "Tend to", "A little"],
    ["Moderately", "Fairly", "Quite", "Mostly"],
    [""],
    ["Very", "Strongly", "Highly"],
    ["Extremely", "Completely", "Totally"],
]


def test_every_word_of_strength_has_its_place_on_a_scale():
    steps = [[f"{word} happy" for word in step] for step in STRENGTHS]
    steps.insert(3, ["Neutral", "Undecided", "Indifferent"])
    for weaker, stronger in itertools.combinations(steps, 2):
        for low, high in itertools.product(weaker, stronger):
            assert natural_order([high, low]) == [1, 0], (low, high)


@pytest.mark.parametrize(
    "twins", [("Sí", "Si"), ("Agree", "Agree."), ("ＹＥＳ", "YES"), ("don’t", "don't"), ("2.50", "2.5"), ("01", "1")]
)
def test_near_twins_are_pointed_out_and_can_be_merged(twins):
    answers = [twins[0], twins[0], twins[1], "other"]
    apart = pe.tabulate(answers, success=twins[0])
    assert (apart.successes.tolist(), set(apart.near_duplicates[0])) == ([2], set(twins))
    assert any("look alike" in note and note.level == "warning" for note in apart.notes)
    assert pe.tabulate(answers, success=twins[1], merge=True).successes.tolist() == [3]


@pytest.mark.parametrize("labels", [("10", "1"), ("10", "100"), ("か", "が"), ("10²", "102"), ("A+", "A-"), ("0", ".")])
def test_different_labels_are_no_twins(labels):
    assert pe.tabulate(labels).near_duplicates == ()


@pytest.mark.parametrize(
    ("answer", "success"),
    [
        ("Negative", "Positive"),
        ("pass", "fail"),
        ("alive", "Dead"),
        ("not cured", "cured"),
        ("Non", "Oui"),
        ("N", "yes"),
    ],
)
def test_the_opposite_of_every_answer_is_a_count_of_zero(answer, success):
    found = pe.tabulate([answer] * 3, success=success)
    assert (found.successes.tolist(), found.trials.tolist()) == ([0], [3])
    assert found.notes == (f"No answer is {success!r}.",)


@pytest.mark.parametrize(
    ("answers", "success"), [(["Y", "no"], "yes"), (["Postive", "Negative"], "Positive"), (["a"], "b")]
)
def test_any_other_absent_success_is_refused(answers, success):
    with pytest.raises(pe.InputError, match="No answer is"):
        pe.tabulate(answers, success=success)


@pytest.mark.parametrize(
    ("answers", "codes"),
    [
        ([1, 2, 9], [9]),
        (["1", "2", "3", "4", "5", "8", "9"], [8, 9]),
        ([0, 1, 77, 99], [77, 99]),
        ([-1, 1, 2, 3], [-1]),
        ([*range(11), 99], [99]),
        (range(1, 10), []),
        ([-2, -1, 0, 1, 2], []),
        ([-1, 1], []),
        ([4, 6, 8], []),
        ([0, 1, 2, 3, 5, 9], []),
    ],
)
def test_codes_for_no_answer_are_told_from_answers(answers, codes):
    assert [int(note.split()[0]) for note in pe.tabulate(list(answers)).notes if "looks like a code" in note] == codes
