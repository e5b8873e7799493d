"""One entry in the registry reaches both pages. Selectors are built at import, so this needs a process of its own."""

import subprocess
import sys

SCRIPT = """
import numpy as np
from propest.intervals.method import Figures
from propest.smoothing.registry import DENOISERS, Denoiser, without_options

def flat(rows, confidence, simultaneous):
    even = np.full(rows.shape, 1 / rows.shape[1])
    return Figures(even, even / 10, even / 2, even * 2, ())

DENOISERS["flat"] = Denoiser("All even", without_options(flat), 1)
import dashboards
from bokeh.models import LegendItem

page = dashboards.page("denoise", curves="flat", bins=20)
fit = page.model.fit.result
assert page.model.parameter("curves").names["All even"] == "flat"
assert list(fit.curves) == ["flat"] and np.allclose(fit.table().estimate, 1 / 20)
assert "S/N" in fit.caption and "pe.denoise(hist, 'flat'" in fit.code
assert any("All even" in str(item.label) for item in page.main.get_root().select({"type": LegendItem}))

model = dashboards.page("classify", method="flat").model
assert model.parameter("method").names["All even"] == "flat"
model.ignore_dependence = True
assert np.ptp(model.decisions.result.held_out.probability) < 0.3
assert "overlap by 100%" in model.densities.compute().caption
"""


def test_a_planted_denoiser_is_offered_computed_and_drawn():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
