"""This adds the example of docs/architecture.md to the registry's source, as its reader would.

Use it as a plugin, to try any test with one more method: pytest -p tests.intervals.planted_interval
"""

import re
import sys
from importlib.machinery import PathFinder, SourceFileLoader
from pathlib import Path

import pytest

_REGISTRY = "propest.intervals.registry"
_AFTER_THE_ENTRIES = "\nMETHODS = "

_MANUAL = (Path(__file__).parents[2] / "docs" / "architecture.md").read_text(encoding="utf-8")
(_EXAMPLE,) = (code for code in re.findall(r"```python\n(.*?)```", _MANUAL, re.DOTALL) if "def hoeffding" in code)


class _LoaderWithOneMoreEntry(SourceFileLoader):
    def get_code(self, name):
        entries, rest = self.get_source(name).split(_AFTER_THE_ENTRIES)
        return compile(f"{entries}\n{_EXAMPLE}\n_ENTRIES += (entry,){_AFTER_THE_ENTRIES}{rest}", self.path, "exec")


class _Finder:
    @staticmethod
    def find_spec(name, path, target=None):
        if name != _REGISTRY:
            return None
        spec = PathFinder.find_spec(name, path)
        spec.loader = _LoaderWithOneMoreEntry(name, spec.origin)
        return spec


@pytest.hookimpl(tryfirst=True)
def pytest_load_initial_conftests():
    assert _REGISTRY not in sys.modules
    sys.meta_path.insert(0, _Finder)
