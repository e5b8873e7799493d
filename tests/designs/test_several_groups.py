from itertools import combinations, product
from math import comb, prod

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from statsmodels.stats.multitest import multipletests

import propest as pe
from propest._core.notes import has_kind
from propest.designs import shuffled_tables
from tests.plots.drawn import assert_draws, hover

GROUPS = st.lists(st.tuples(st.integers(0, 5), st.integers(1, 4)), min_size=2, max_size=4)


def pearson(successes, trials):
    return stats.chi2_contingency([successes, np.subtract(trials, successes)], correction=False)


def test_the_tests_agree_with_scipy_and_statsmodels():
    successes, trials, scores = [83, 90, 129, 70], [86, 93, 136, 82], [0, 1, 2, 10]
    found = pe.compare_groups(successes, trials, scores, method="mee")
    assert found.p_value == pytest.approx(pearson(successes, trials).pvalue)

    answers = np.concatenate([np.arange(size) < count for count, size in zip(successes, trials, strict=True)])
    line = stats.linregress(np.repeat(scores, trials), answers)
    assert found.trend_slope == pytest.approx(line.slope)
    assert found.trend_p_value == pytest.approx(stats.chi2.sf(sum(trials) * line.rvalue**2, 1))

    both = zip(combinations(successes, 2), combinations(trials, 2), strict=True)
    alone = [pearson(*pair).pvalue for pair in both]
    assert found.pairs.adjusted_p_value.tolist() == pytest.approx(multipletests(alone, method="holm")[1])
    assert found.to_frame().comparison.tolist() == ["all groups", "trend", *["pair"] * 6]
    assert found.to_frame().p_value[:2].tolist() == [found.p_value, found.trend_p_value]


@settings(max_examples=25, derandomize=True, deadline=None)
@given(GROUPS)
def test_exact_p_values_are_sums_over_every_table(groups):
    successes = np.array([count + (place == 0) for place, (count, _) in enumerate(groups)])
    trials = successes + [failures for _, failures in groups]
    scores = np.arange(len(groups)) ** 2
    expected = trials * successes.sum() / trials.sum()
    tables = np.array([each for each in product(*(range(size + 1) for size in trials)) if sum(each) == successes.sum()])
    chances = np.array([prod(map(comb, trials, each)) for each in tables]) / comb(trials.sum(), successes.sum())

    def tail(statistic):
        return chances[statistic(tables - expected) >= statistic(successes - expected) - 1e-9].sum()

    found = pe.compare_groups(successes, trials, scores)
    assert found.exact_p_value == pytest.approx(tail(lambda excess: (excess**2 / trials).sum(axis=-1)))
    assert found.exact_trend_p_value == pytest.approx(tail(lambda excess: np.abs(excess @ scores)))
    assert has_kind(found.notes, "sparse")


def test_random_tables_stand_in_for_too_many(monkeypatch):
    arguments = [1, 0, 3, 2, 5, 4, 3], 12, range(7)
    exact = pe.compare_groups(*arguments)
    monkeypatch.setattr(shuffled_tables, "_MOST_CELLS", 70_000)
    drawn = pe.compare_groups(*arguments)
    assert (exact.draws, drawn.draws) == (0, 10_000)
    assert drawn.exact_p_value == pytest.approx(exact.exact_p_value, abs=0.012)
    assert drawn.exact_trend_p_value == pytest.approx(exact.exact_trend_p_value, abs=0.006)


def test_notes_speak_of_a_bend_of_no_successes_and_of_groups_left_unpaired():
    assert has_kind(pe.compare_groups([10, 50, 12], 100, [1, 2, 3]).notes, "bend")
    assert pe.compare_groups([10, 30, 50], 100, [1, 2, 3]).notes == ()
    empty = pe.compare_groups([0, 0, 0], 5, method="mee")
    assert (empty.p_value, empty.trend_p_value, *empty.pairs.adjusted_p_value) == (1, None, 1, 1, 1)
    many = pe.compare_groups(np.full(301, 20), np.arange(100, 401), method="wald")
    assert len(many.pairs) == comb(300, 2)
    assert 0 not in set(many.pairs["first"])
    assert "300 largest" in many.notes[-1]


def test_series_are_aligned_and_name_the_groups():
    found = pe.compare_groups(pd.Series({"a": 1, "b": 30}), pd.Series({"b": 40, "a": 10}))
    assert found.pairs.iloc[0, :3].tolist() == ["a", "b", pytest.approx(-0.65)]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([1], [5]), "two or more"),
        (([1, 6], [5, 5]), "at most trials"),
        (([1, 0], [5, 0]), "trials must be"),
        (([1, 2], 5, [1, 2, 3]), "one number for each"),
        (([1, 2], 5, [1, 1]), "all be the same"),
        (([1, 2], 5, [1, np.nan]), "finite"),
        (([1, 2], 5, None, ["a", "a"]), "both called"),
    ],
)
def test_bad_input_is_named(arguments, cause):
    with pytest.raises(pe.InputError, match=cause):
        pe.compare_groups(*arguments)


def test_the_picture_colours_the_pairs_that_differ():
    picture = pe.compare_groups([12, 5, 20], 40, labels=["a", "b", "c"]).plot()
    assert_draws(picture, "higher", left=[2.53], top=[0.47])
    shown = hover(picture, "higher")
    assert (shown["Row"], shown["Column"], shown["Difference"]) == (["c"], ["b"], [0.375])
    assert len(hover(picture, "unclear")["Row"]) == 4
