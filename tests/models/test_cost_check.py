import pytest

import propest as pe
from propest.models.core.work_limits import LongWork, UnlimitedWork, Work, check


@pytest.mark.parametrize(
    ("parts", "refusal", "blamed"),
    [
        ([Work(10.5, "bins")], "One update", "bins"),
        ([Work(1, "runs"), Work(44, "bins", steps=4)], "about 11 s", "bins"),
        ([Work(500, "bins", steps=200), Work(1001, "runs", steps=200)], "A study .* about 1,501 s", "runs"),
        ([LongWork(1501, "runs")], "A study .* about 1,501 s", "runs"),
        ([UnlimitedWork(1e6, "runs"), Work(11, "bins")], "One update", "bins"),
    ],
)
def test_a_step_or_the_whole_may_be_too_long(parts, refusal, blamed):
    with pytest.raises(pe.InputError, match=refusal) as refused:
        check(lambda: parts, {}.get)
    assert refused.value.argument == blamed


def test_work_right_at_both_limits_is_allowed():
    (part,) = check(lambda runs: [Work(runs, "runs", steps=150)], {"runs": 1500, "bins": 9}.get)
    assert (part.seconds, part.has_long_steps) == (1500, False)


@pytest.mark.parametrize("part", [LongWork(1500, "runs"), UnlimitedWork(1e6, "runs", steps=10)])
def test_some_work_may_have_long_steps(part):
    assert check(lambda: [part], {}.get) == [part]
    assert part.has_long_steps
