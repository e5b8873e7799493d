"""The manual's example of a new view, planted as it stands."""

import importlib
import re
import sys
from pathlib import Path

import numpy as np
from bokeh.models import GlyphRenderer

import dashboards.estimate
import propest as pe
import propest.models.estimate
from propest.models.estimate.model import EstimateModel

MANUAL = Path(__file__).parents[2] / "docs" / "architecture.md"


def test_two_files_and_one_line_make_a_whole_view(tmp_path, monkeypatch):
    files = re.findall(r"^```py\n(.*?)^```", MANUAL.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)
    for package, source in zip((propest.models.estimate, dashboards.estimate), files, strict=True):
        folder = tmp_path / package.__name__
        folder.mkdir()
        (folder / "narrowing.py").write_text(source, encoding="utf-8")
        monkeypatch.setattr(package, "__path__", [*package.__path__, str(folder)])
    view = importlib.import_module("propest.models.estimate.narrowing").NarrowingView
    monkeypatch.setattr(EstimateModel, "view_types", (*EstimateModel.view_types, view))

    page = dashboards.page("estimate", view="narrowing", largest=7, confidence=0.9)
    for name in ("propest.models.estimate.narrowing", "dashboards.estimate.narrowing"):
        del sys.modules[name]

    assert "largest=7" in page.link()
    assert re.findall(r"setting-(\w+)", page.sidebar.described) == ["confidence", "largest"]
    drawn = page.main.get_root().select_one({"type": GlyphRenderer, "name": "lower"}).data_source.data
    n = np.arange(1, 8)
    np.testing.assert_allclose(drawn["y"], pe.interval(n, 2 * n, confidence=0.9).lower)
    exec(page.section.output.result.code, {})
