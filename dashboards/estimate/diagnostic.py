"""A diagnostic test: the predictive values along the prevalence, a crowd that takes the test, and every figure."""

import math

import pandas as pd

from dashboards.parts.chart import Chart
from dashboards.parts.preview import Preview
from dashboards.parts.section import Section
from dashboards.parts.side_by_side import side_by_side
from dashboards.parts.table import Table
from dashboards.parts.text import text, write
from propest._core import wording
from propest.analyses.answers.diagnostic_words import SMALLEST_CROWD, prevalence_words
from propest.designs.diagnostic import INDICATORS, Diagnostic
from propest.models.estimate.diagnostic import Diagnosis, DiagnosticView
from propest.plots.diagnostic_layers import CURVE_AXES, crowd_layers, predictive_layers
from propest.plots.forest import percent_ticks

_HEIGHT = 340
_LEAST_WIDTH = 380


def _in_words(found: Diagnostic) -> pd.DataFrame:
    rows = []
    for row in found.to_frame().to_dict("records"):
        name = row["measure"].removeprefix("sample_")
        label = INDICATORS[name]
        if name != row["measure"]:
            label += f" in the sample, where the prevalence is {wording.percent(row['prevalence'])}"
        elif not math.isnan(row["prevalence"]):
            label += f" at a prevalence of {prevalence_words(row['prevalence'])}"
        written = wording.ratio if name.startswith("lr_") else wording.percent
        figures = (row[end] for end in ("estimate", "lower", "upper"))
        rows.append([label, *("undefined" if math.isnan(each) else written(each) for each in figures)])
    return pd.DataFrame(rows, columns=["Figure", "Estimate", "Lower limit", "Upper limit"])


class DiagnosticSection(Section[Diagnosis]):
    caption_kind = "caption answer"

    def __init__(self, view: DiagnosticView) -> None:
        self._curves = Chart(*CURVE_AXES, _HEIGHT, x_axis_type="log")
        self._curves.figure.axis.formatter = percent_ticks()
        self._crowd = Chart("", "", _HEIGHT, toolbar_location=None)
        self._crowd.figure.min_border_left = 10
        self._crowd.figure.toolbar.active_drag = None
        self._crowd.figure.axis.visible = False
        self._crowd.figure.grid.visible = False
        self._frequencies = text()
        self._table = Table()
        halves = side_by_side((self._curves, 5, _LEAST_WIDTH), (self._crowd, 4, _LEAST_WIDTH))
        super().__init__(view.output, halves, self._frequencies, self._table, below=(Preview(view.model),))

    def draw(self, result: Diagnosis) -> None:
        self._curves.draw(predictive_layers(result.found))
        self._table.show(_in_words(result.found))
        self._crowd.__panel__().visible = result.crowd is not None
        if result.crowd is None:
            write(self._frequencies, "")
            return
        self._crowd.draw(crowd_layers(result.crowd))
        cases_a_dot = sum(result.crowd) // SMALLEST_CROWD
        write(self._frequencies, f"{result.crowd} A dot is {wording.counted(cases_a_dot, 'case')}.")
