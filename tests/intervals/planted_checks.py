"""Where the planted interval must turn up. test_new_interval.py runs these with the plugin that plants it."""

import numpy as np
import pytest
from bokeh.models import LegendItem

import dashboards
import propest as pe
from docs import lists
from propest.intervals.registry import METHODS
from propest.plots.colours import method_style

UPPER = 0.3 + np.sqrt(np.log(40) / 200)


def test_hoeffding_is_in_the_library():
    assert pe.interval(30, 100, "Hoeffding").upper == pytest.approx(UPPER)
    assert pe.proportions([30, 50, 20], "hoeffding").upper[0] == pytest.approx(UPPER)
    assert pe.sample_size(width=0.5, method="hoeffding").trials == 30
    assert pe.compare("normal", 50, ["hoeffding"], runs=3, bins=20).to_frame().method.tolist() == ["hoeffding"]


@pytest.mark.parametrize("options", [[], ["--method", "hoeffding"]])
def test_hoeffding_is_on_the_command_line(cli, options):
    status, printed, _ = cli("interval", 30, 100, *options)
    assert not status
    assert "hoeffding" in printed.lower()
    assert "0.4358" in printed


def test_hoeffding_is_in_every_selector_that_has_blaker():
    selectors = {}
    for page in ("estimate", "coverage"):
        model = dashboards.page(page).model
        for part in model.parts:
            for name, setting in part.param.objects().items():
                if "Blaker" in (names := getattr(setting, "names", {})):
                    selectors[page, name] = names.get("Hoeffding")
    assert len(selectors) >= 7
    assert set(selectors.values()) == {"hoeffding"}


def test_hoeffding_is_reported_and_drawn():
    page = dashboards.page("estimate", method="hoeffding", successes=30, trials=100)
    caption = page.section.output.result.caption
    assert "43.6%" in caption
    assert "()" not in caption
    page = dashboards.page("coverage", methods="hoeffding~wilson")
    assert any("Hoeffding" in str(item.label) for item in page.main.get_root().select({"type": LegendItem}))
    assert [name for name in METHODS if method_style(name) == method_style("hoeffding")] == ["hoeffding"]


def test_hoeffding_is_in_the_manual():
    assert "| `hoeffding` | Hoeffding |" in lists.filled("<!-- list: intervals -->")
