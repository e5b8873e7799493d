"""What the two-group view makes of a file before the visitor has chosen any column."""

import pytest

from propest.models.estimate.model import EstimateModel

TRIAL = "id,arm,site,cured\n" + "".join(f"{k},{'AB'[k % 2]},{'xyz'[k % 3]},{'yn'[k % 5 > 1]}\n" for k in range(30))


def test_yes_and_no_are_the_answers_and_the_fewest_labels_the_groups():
    model = EstimateModel(source="pasted", pasted=TRIAL)
    assert (model.counting.compute().roles.answer, model.counting.compute().roles.group) == ("cured", None)
    model.change("view", "two")
    assert model.counting.compute().roles.group == "arm"
    assert model.comparison.compute().cells == (6, 15, 6, 15)


def test_no_groups_are_guessed_for_a_pair_of_answers():
    model = EstimateModel(source="pasted", pasted="before,after\n" + "yes,no\nno,no\nyes,yes\n" * 5, view="two")
    with pytest.raises(ValueError, match="Choose a column of groups"):
        model.comparison.compute()
    model.change("by", "after")
    assert any("compare them as pairs" in note for note in model.comparison.compute().notes)
