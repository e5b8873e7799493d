import pytest

from dashboards.parts.files import Inlet
from dashboards.parts.transfer import Transfer
from dashboards.serving.quota import Quota
from dashboards.serving.upload_budget import MEGABYTE, UploadBudget
from propest import InputError


@pytest.fixture
def budget():
    return UploadBudget(Quota(10 * MEGABYTE))


def test_one_over_the_limit_is_refused_until_another_leaves(budget):
    budget.reserve("ann", 6 * MEGABYTE)
    budget.reserve("bob", 4 * MEGABYTE)
    with pytest.raises(InputError, match="no room"):
        budget.reserve("cyd", 1)
    budget.release("ann")
    budget.reserve("cyd", 6 * MEGABYTE)


def test_a_new_size_replaces_the_old_unless_it_is_refused(budget):
    budget.reserve("ann", 6 * MEGABYTE)
    budget.reserve("ann", 7 * MEGABYTE)
    budget.reserve("bob", 3 * MEGABYTE)
    with pytest.raises(InputError, match="no room"):
        budget.reserve("ann", 8 * MEGABYTE)
    with pytest.raises(InputError, match="no room"):
        budget.reserve("cyd", 1)


def test_a_size_that_can_never_fit_says_so(budget):
    with pytest.raises(InputError, match="at most 10 MB"):
        budget.reserve("ann", 11 * MEGABYTE)


def test_a_chooser_holds_room_for_its_last_good_file_only(monkeypatch):
    budget, received = UploadBudget(Quota(10)), []
    monkeypatch.setattr(Transfer, "budget", budget)
    chooser = Inlet("file", 100, lambda name, _: received.append(name), "upload")
    for name, size, chunk in [("a", 4, b"1234"), ("b", 3, b"123"), ("big", 8, b"12345678"), ("grew", 2, b"123")]:
        chooser.fields[0].receive({"name": name, "size": size})
        chooser.fields[0].receive({"chunk": chunk})
    assert received == ["a", "b"]
    budget.reserve("ann", 7)
    with pytest.raises(InputError, match="no room"):
        budget.reserve("ann", 8)


def test_a_visitors_pages_hold_one_file_and_one_paste(monkeypatch):
    budget = UploadBudget(Quota(10))
    monkeypatch.setattr(Transfer, "budget", budget)
    for setting, size in [("upload", 4), ("upload", 3), ("pasted", 2)]:
        transfer = Transfer(100, lambda *_: None, setting)
        transfer.take({"name": "", "size": size})
        transfer.take({"chunk": b"1" * size})
    with pytest.raises(InputError, match="no room"):
        budget.reserve("ann", 6)
    transfer.release()
    budget.reserve("ann", 7)


def test_workers_share_one_total_and_a_replacement_starts_empty():
    quota = Quota(5, workers=2)
    assert quota.claim(3)
    quota.join(1)
    assert not quota.claim(3)
    assert quota.claim(2)
    quota.join(0)
    assert quota.claim(3)
