import threading

import pytest

from propest._core import threads


@pytest.fixture(autouse=True)
def three_cores(monkeypatch):
    monkeypatch.setattr(threads, "CORES", 3)
    monkeypatch.setattr(threads, "_this_thread", threading.local())


def test_work_is_spread_once_and_keeps_its_order():
    together = threading.Barrier(3, timeout=60)

    def work(item):
        together.wait()
        return item, threads.usable_cores()

    assert threads.thread_map(work, "abc") == [("a", 1), ("b", 1), ("c", 1)]


def test_work_stays_on_a_borrowed_thread_for_as_long_as_it_is_borrowed():
    with threads.on_this_thread():
        with threads.on_this_thread():
            assert threads.usable_cores() == 1
        assert set(threads.thread_map(lambda _: threading.get_ident(), "abc")) == {threading.get_ident()}
    assert threads.usable_cores() == 3
