"""What `proportions` warns of, and when it keeps quiet."""

import pytest

import propest as pe
from propest._core.notes import warnings_in

ONE_LARGE_CATEGORY = [90, 2, 1, 1, 1, 1, 1, 1, 1, 1]


def test_a_prior_that_outweighs_the_data_is_named_with_what_to_use():
    (note,) = pe.proportions(ONE_LARGE_CATEGORY).notes
    assert "share of 0.9 into 0.8273. Use wilson" in note
    assert "outweighs" in pe.proportions([[5] * 10, ONE_LARGE_CATEGORY], "uniform-beta").notes[0]
    assert "outweighs" in pe.proportions([18, 2], pe.Bayes(50)).notes[0]
    assert "prior alone" in pe.proportions([0, 0, 0]).notes[0]


@pytest.mark.parametrize("counts", [[12, 5, 0], [120, 60, 20], [5, 0], [1000, 0, 0], [100 * n for n in range(10)]])
def test_a_light_prior_is_not(counts):
    assert pe.proportions(counts).notes == ()


@pytest.mark.parametrize("method", ["wilson", "joint"])
def test_nor_is_a_method_without_a_fixed_prior(method):
    assert pe.proportions(ONE_LARGE_CATEGORY, method).notes == ()


@pytest.mark.parametrize("posterior", ["normal", "beta"])
def test_the_match_holds_for_two_bins_only(posterior):
    assert pe.proportions([12, 8], f"matched-{posterior}").notes == ()
    note = pe.proportions([8, 7, 5], f"matched-{posterior}").notes[0]
    assert "no longer matched" in note
    assert f"per-bin-{posterior}" in note


@pytest.mark.parametrize(
    ("counts", "method", "kinds"),
    [
        (ONE_LARGE_CATEGORY, "uniform-normal", ["heavy-prior"]),
        ([0, 0, 0], "uniform-normal", ["heavy-prior"]),
        ([8, 7, 5], "matched-beta", ["low-coverage"]),
        ([8, 7, 5], "discrete", ["low-coverage"]),
        ([20, 0], "wald", ["collapsed"]),
        ([8, 7, 5], "goodman", []),
        ([8, 7, 5], "per-bin-beta", []),
    ],
)
def test_only_what_bears_on_trust_is_a_warning(counts, method, kinds):
    notes = pe.proportions(counts, method).notes
    assert notes
    assert [note.kind for note in warnings_in(notes)] == kinds


def test_a_collapsed_simultaneous_interval():
    assert "collapsed" in pe.proportions([20, 0], "sison-glaz").notes[1]
    assert len(pe.proportions([12, 8], "sison-glaz").notes) == 1
