import pytest

import propest as pe
from propest.models.core.work_limits import Work, check


@pytest.mark.parametrize(
    ("parts", "refusal", "blamed"),
    [
        ([Work(10.5, "bins")], "One update", "bins"),
        ([Work(1, "runs"), Work(44, "bins", steps=4)], "about 11 s", "bins"),
        ([Work(200, "bins", steps=100), Work(401, "runs", steps=100)], "A study .* about 601 s", "runs"),
    ],
)
def test_a_step_or_the_whole_may_be_too_long(parts, refusal, blamed):
    with pytest.raises(pe.InputError, match=refusal) as refused:
        check(lambda: parts, {})
    assert refused.value.argument == blamed


def test_work_right_at_both_limits_is_allowed():
    assert check(lambda runs: [Work(runs, "runs", steps=60)], {"runs": 600, "bins": 9}) is None
