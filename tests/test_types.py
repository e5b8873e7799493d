"""The type checker sees through the library, its dependencies, the models and the views."""

import re
from pathlib import Path

from mypy import api

ROOT = Path(__file__).parents[1]

SETUP = """
import propest as pe
from scipy import special
from dashboards.coverage.page import CoveragePage
from propest.models.denoise.histogram import HistogramView
from propest.models.denoise.model import DenoiseModel
from propest.models.denoise.sliders import Sliders
from propest.binomial.probabilities import probability
model = DenoiseModel()
"""
MISTAKES = [
    "pe.optimize_prior(40, posterior='gamma')",
    "pe.smooth([1.0, 2.0, 3.0], weights='cauchy')",
    "pe.proportions([1, 2]).upper.upper()",
    "pe.denoise([1, 2, 3]).to_frame().to_cvs()",
    "special.betaincinv(1.0, 2.0)",
    "probability('three', 20.0, 0.5)",
    "model.part(Sliders).l_maximum",
    "model.part(Sliders).l_max.upper()",
    "model.part(HistogramView).fit.compute().residual",
    "CoveragePage().model.trails",
]


def test_each_planted_mistake_is_caught(monkeypatch, tmp_path):
    monkeypatch.chdir(ROOT)
    program = tmp_path / "planted.py"
    program.write_text(SETUP + "\n".join(MISTAKES))
    report, _, _ = api.run([str(program)])
    lines = program.read_text().splitlines()
    flagged = {lines[int(number) - 1] for number in re.findall(r"planted\.py:(\d+): error", report)}
    assert flagged == set(MISTAKES), report
