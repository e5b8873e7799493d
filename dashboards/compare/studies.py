"""What the plots of a study of many cells share."""

from collections.abc import Iterator

import pandas as pd

from propest.models.compare.studies import StudyReport
from propest.plots import colours
from propest.plots.layers import Layer
from propest.plots.study_layers import signal_to_noise_layers

COLUMNS = 3
GRID_HEIGHT = 470


def methods_on(result: StudyReport, pdf: str) -> Iterator[tuple[str, str, colours.Style, pd.DataFrame]]:
    """Each method's name, label, style and rows, on one pdf."""
    of_pdf = result.frame[result.frame.pdf == pdf]
    for method, rows in of_pdf.groupby("method", sort=False):
        name = str(method)
        place = list(result.labels).index(name)
        yield name, result.labels[name], colours.method_style(name, place), rows


def sn_layers(result: StudyReport, pdf: str) -> Iterator[Layer]:
    for name, label, style, rows in methods_on(result, pdf):
        yield from signal_to_noise_layers(name, rows, label, style)
