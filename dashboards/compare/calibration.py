"""The band's safety factor, as simulated here and as published."""

import numpy as np

from dashboards.parts.chart import Chart
from dashboards.parts.section import Section
from propest.models.compare.calibration import CalibrationReport, CalibrationView
from propest.plots import colours
from propest.plots.layers import dots, line

_NAMED_SIZES = (40, 100, 200, 400, 1000, 3200, 12_800)


class CalibrationSection(Section[CalibrationReport]):
    def __init__(self, view: CalibrationView) -> None:
        self._chart = Chart("Sample size N", "Safety factor ρ (lower gives a wider band)", 490, x_axis_type="log")
        self._chart.name_ticks("x", {size: f"{size:,}" for size in _NAMED_SIZES})
        super().__init__(view.calibration, self._chart)

    def draw(self, result: CalibrationReport) -> None:
        ours = result.ours
        trials = np.geomspace(40, 12_800, 200)
        tips = ("Sample size N", "Safety factor")
        self._chart.draw(
            [
                dots("rho", ours.trials, ours.measured_rho, "Simulated", tips, color=colours.GOOFY, size=9),
                line("psi", trials, ours.rho(trials), "Curve through the dots", tips, color=colours.GOOFY),
                line(
                    "paper",
                    trials,
                    result.paper.rho(trials),
                    "The paper's curve, at a tolerance of 0.99",
                    tips,
                    color=colours.MISS,
                    line_dash="dashed",
                ),
            ]
        )
