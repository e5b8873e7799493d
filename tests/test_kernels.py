import os
import subprocess
import sys

import pytest

SCRIPT = """
import propest as pe
counts = pe.trial_pdf("exponential").sample(300, bins=16).counts
print(*pe.smooth(counts, l_min=4, l_max=6, benchmark="local"), *pe.denoise(counts).upper)
print(*pe.proportions(counts, "joint").upper, *pe.interval(range(10), 9, "discrete").upper)
print(*pe.coverage([9, 5000], 0.3, "logit"), pe.optimize_prior(3, optimizer="newton", posterior="beta").mismatch)
print(pe.contrast(3, 9, 1, 12, "odds-ratio").lower, pe.paired_contrast(4, 3, 1, 5, "ratio").upper)
print(*pe.compare("normal", 50, "loess", runs=3, bins=20).to_frame().sn)
"""


def figures(**environment):
    run = subprocess.run([sys.executable, "-c", SCRIPT], env=os.environ | environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return [float(word) for word in run.stdout.split()]


@pytest.fixture
def usual(capsys):
    exec(SCRIPT, {})
    found = [float(word) for word in capsys.readouterr().out.split()]
    assert len(found) > 50
    return found


def test_kernels_agree_with_plain_python(usual):
    assert figures(NUMBA_DISABLE_JIT="1") == pytest.approx(usual, rel=1e-5, abs=1e-9)


def test_kernels_stay_within_their_arrays(usual, request):
    """Checked kernels need a cache of their own, which lasts from one run of the tests to the next."""
    folder = request.config.cache.mkdir("kernels-with-bounds-checks")
    checked = figures(NUMBA_BOUNDSCHECK="1", NUMBA_CACHE_DIR=str(folder))
    assert checked == pytest.approx(usual, rel=1e-5, abs=1e-9)
