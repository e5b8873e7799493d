import ast
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
VIEWS = ("dashboards", "panel", "panel_material_ui", "bokeh", "holoviews")
# The command that saves a picture imports its view, and only when asked to.
EXCEPTION = ("propest.commands.denoise", "dashboards.denoise.saved_plot")


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def forbidden(module):
    if module.startswith("dashboards"):
        return ("numba", "scipy", "propest.commands", "propest.cli", "distributed")
    if module.startswith("propest.models"):
        return (*VIEWS, "numba", "propest.commands", "distributed")
    if module.startswith(("propest.commands", "propest.cli")):
        return (*VIEWS, "propest.models")
    return (*VIEWS, "param", "propest.models", "propest.commands")


def test_imports_run_one_way():
    for path in [*(ROOT / "propest").rglob("*.py"), *(ROOT / "dashboards").rglob("*.py")]:
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
        for name in imports(path):
            assert (
                not f"{name}.".startswith(tuple(f"{each}." for each in forbidden(module)))
                or (module, name) == EXCEPTION
            ), (module, name)


def test_nothing_is_evaluated_or_unpickled():
    for path in [*(ROOT / "propest").rglob("*.py"), *(ROOT / "dashboards").rglob("*.py")]:
        names = {
            node.id for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))) if isinstance(node, ast.Name)
        }
        assert names.isdisjoint({"eval", "exec"}), path
        assert set(imports(path)).isdisjoint({"pickle", "marshal", "tempfile"}), path


def test_importing_the_library_leaves_the_slow_libraries_out():
    slow = (*VIEWS, "pandas", "scipy.stats", "scipy.optimize", "scipy.signal")
    script = f"import sys, propest; print([name for name in {slow} if name in sys.modules])"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.strip() == "[]"


@pytest.mark.parametrize("jit", ["0", "1"])
def test_kernels_agree_with_the_jit_off_and_stay_within_their_arrays(jit, tmp_path):
    """Without the JIT, Python checks every index. With it, numba is told to, in a cache of its own."""
    script = """
import propest as pe
counts = pe.trial_pdf("exponential").sample(300, bins=16).counts
print(*pe.smooth(counts, l_min=4, l_max=6, benchmark="local"), *pe.denoise(counts).upper)
print(*pe.proportions(counts, "joint").upper, *pe.interval(range(10), 9, "discrete").upper)
print(*pe.coverage([9, 5000], 0.3, "logit"), pe.optimize_prior(3, optimizer="newton", posterior="beta").mismatch)
print(*pe.compare("normal", 50, "loess", runs=3, bins=20).to_frame().sn)
"""
    checked = {"NUMBA_DISABLE_JIT": jit, "NUMBA_BOUNDSCHECK": "1", "NUMBA_CACHE_DIR": str(tmp_path)}
    runs = [
        subprocess.run([sys.executable, "-c", script], env=os.environ | env, capture_output=True, text=True)
        for env in ({}, checked)
    ]
    assert runs[1].returncode == 0, runs[1].stderr
    usual, other = ([float(word) for word in run.stdout.split()] for run in runs)
    assert len(usual) > 50
    assert other == pytest.approx(usual, rel=1e-5, abs=1e-9)
