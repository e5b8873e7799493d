"""Long calls of the library show their progress to somebody who waits, and stop when interrupted."""

import threading

import pytest

import propest as pe
from propest._core import progress
from propest._core.progress import Progress, finish

LONG_CALLS = {
    "compare": lambda: pe.compare("normal", 40, "wilson", runs=20, bins=10),
    "calibrate": lambda: pe.calibrate(200, pdfs=["normal"], trials=[40, 200, 800], bins=20),
    "prior_curve": lambda: pe.prior_curve(6),
    "prior_zones": lambda: pe.prior_zones(2, zones=4),
    "tune": lambda: pe.tune([1, 3, 8, 14, 20, 22, 17, 9, 4, 2]),
    "simulate_coverage": lambda: pe.simulate_coverage(10, [0.4, 0.6], runs=10),
}


@pytest.fixture(autouse=True)
def impatient(monkeypatch):
    monkeypatch.setattr(progress, "_PATIENCE_SECONDS", 0)
    monkeypatch.setattr(progress, "_REDRAW_SECONDS", 0)


@pytest.fixture
def notebook(monkeypatch):
    monkeypatch.setattr("IPython.get_ipython", object)


def halves():
    yield Progress(0.5, "half")
    yield Progress(1.0, "whole")


@pytest.mark.parametrize("name", LONG_CALLS)
def test_a_long_call_shows_a_bar_in_a_notebook(name, notebook, capsys):
    LONG_CALLS[name]()
    assert "100%|" in capsys.readouterr().err


def test_a_script_gets_no_bar(capsys, monkeypatch):
    monkeypatch.setattr("IPython.get_ipython", lambda: None)
    monkeypatch.delattr("sys.ps1", raising=False)
    assert finish(halves()) == "whole"
    assert capsys.readouterr() == ("", "")


def test_work_within_work_gets_no_bar_of_its_own(notebook, capsys):
    def outer():
        yield Progress(1.0, finish(halves()))

    assert finish(outer()) == "whole"
    assert "50%" not in capsys.readouterr().err


@pytest.mark.parametrize(
    "endless",
    [
        lambda: pe.compare("normal", 40, "goofy", runs=10**8),
        lambda: pe.calibrate(10**7),
        lambda: pe.prior_curve(10_000),
    ],
)
def test_an_interrupted_call_leaves_no_work_behind(endless, notebook, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    def workers():
        return {thread for thread in threading.enumerate() if thread.name.startswith("propest")}

    monkeypatch.setattr("tqdm.tqdm.update", interrupt)
    before = workers()
    with pytest.raises(KeyboardInterrupt) as kept_as_in_a_notebook:
        endless()
    assert kept_as_in_a_notebook.tb is not None
    assert workers() <= before
