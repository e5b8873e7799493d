"""The order of the packages, and what each may load."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]

# Each imports only those before it.
ORDER = [
    "propest._core",
    "propest.binomial",
    "propest.histograms",
    "propest.prior",
    "propest.intervals",
    "propest.contrasts",
    "propest.designs",
    "propest.smoothing.goofy",
    "propest.smoothing.auto",
    "propest.smoothing.bands",
    "propest.smoothing",
    "propest.prior_curves",
    "propest.simulation",
    "propest.classification",
    "propest.io",
    "propest.analyses",
    "propest.plots",
    "propest.models.core",
    "propest.models",
    "propest.commands",
    "propest.cli",
    "propest.__init__",
    "dashboards.parts",
    "dashboards",
]
WIDGETS = ("panel", "panel_material_ui", "holoviews")


def modules():
    for top in ("propest", "dashboards"):
        for path in (ROOT / top).rglob("*.py"):
            yield ".".join(path.relative_to(ROOT).with_suffix("").parts), path.read_text(encoding="utf-8")


def imports(source):
    """Every import by its full name, whether at the top, inside a function or for the type checker."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "A relative import would escape these checks."
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def is_within(name, *packages):
    return any(name == package or name.startswith(f"{package}.") for package in packages)


def rank(name):
    homes = [package for package in ORDER if is_within(name, package)]
    return ORDER.index(max(homes, key=len)) if homes else -1


def barred(module):
    """What a module must not import, beyond the packages after it."""
    if is_within(module, "dashboards"):
        return ("numba", "scipy", "distributed", "propest.commands", "propest.cli")
    if is_within(module, "propest.models"):
        return (*WIDGETS, "bokeh", "numba", "distributed", "propest.plots")
    if is_within(module, "propest.plots", "propest._core.plottable"):
        return (*WIDGETS, "param", "numba")
    return (*WIDGETS, "bokeh", "param", "propest.models")


def breaches(module, source):
    for name in imports(source):
        if rank(name) > rank(module) or is_within(name, *barred(module)):
            yield f"{module} imports {name}"


def test_imports_run_one_way():
    assert [breach for module, source in modules() for breach in breaches(module, source)] == []


@pytest.mark.parametrize(
    ("module", "source"),
    [
        ("propest.smoothing.denoise", "def late():\n    from propest.io import table"),
        ("propest.prior.fit", "from propest import intervals"),
        ("propest.smoothing.auto.search", "from propest.smoothing import bands"),
        ("propest.commands.denoise", "def late():\n    import dashboards.pages"),
        ("propest._core.checks", "from propest.binomial.beta import beta_limits"),
        ("propest.plots.canvas", "import panel"),
    ],
)
def test_a_breach_of_the_order_is_noticed(module, source):
    assert len(list(breaches(module, source))) == 1


def test_every_package_has_its_place_in_the_order_and_in_the_manual():
    manual = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    for path in (ROOT / "propest").glob("*/__init__.py"):
        assert f"propest.{path.parent.name}" in ORDER
        assert f"`propest/{path.parent.name}`" in manual


def test_each_page_has_a_folder_of_models():
    pages = {path.parent.name for path in (ROOT / "dashboards").glob("*/page.py")} - {"parts"}
    assert pages == {path.parent.name for path in (ROOT / "propest" / "models").glob("*/model.py")} - {"core"}


def test_nothing_is_evaluated_or_unpickled():
    for module, source in modules():
        names = {node.id for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Name)}
        assert names.isdisjoint({"eval", "exec"}), module
        assert not any(is_within(name, "pickle", "marshal", "tempfile") for name in imports(source)), module


def test_importing_the_library_leaves_the_slow_libraries_out():
    slow = (*WIDGETS, "dashboards", "bokeh", "pandas", "scipy.stats", "scipy.optimize", "scipy.signal", "sklearn")
    script = f"import sys, propest; print([name for name in {slow} if name in sys.modules])"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.strip() == "[]"
