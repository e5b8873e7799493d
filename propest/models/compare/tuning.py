"""A map of GOOFY-loess's mean S/N, with a row for each W_T and a column for each L_max."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from propest._core.progress import Progress
from propest.models.compare.shared import OneShape, Simulation
from propest.models.compare.studies import (
    USUAL_CONFIDENCE,
    work_of,
)
from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import Grid, reporting
from propest.models.core.setting_text import to_text
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.simulation.comparison import Comparison, comparison_steps
from propest.simulation.study import Study
from propest.smoothing.goofy.settings import usual_l_min
from propest.smoothing.goofy_histogram import Goofy
from propest.smoothing.tuning import END_WEIGHTS, window_lengths

# The map's colours start at this share of the best S/N, so that they tell the good settings apart.
_LOWEST_COLOUR_SHARE = 0.5


class TuningView(View):
    key = "tuning"
    title = "Tuning map"
    guide = Guide(
        text="""
            The paper's smoother, GOOFY-loess (“GOodness Of Fit Yclept-loess”, where yclept means “named”), averages
            straight lines that are fitted to short windows of bins. Each cell tries one longest window L_max, and one
            weight W_T for the lines' ends, on many histograms simulated from a known shape. The colour is the mean
            signal-to-noise (S/N), which is higher where the estimate lies closer to the truth. Windows that are too
            short leave noise in, and windows that are too long flatten the shape.
        """,
        formula="S/N = standard deviation of the true shares / root mean square error, averaged over the histograms",
        source="""
            The paper's Appendix A defines the settings, and Section 3.2 defines S/N. The paper has no such map.
        """,
    )

    cycles = settings.cycles()

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.map_study = Output(model, map_study)
        self.settings_map: Output[Grid] = Output(model, settings_map, lambda map_study: work_of(map_study))
        self.output = self.settings_map

    def open_settings(self, l_max: float, w_t: float) -> None:
        """Send the nearest cell's settings to the De-noise page."""
        grid = self.settings_map.result
        if grid is None:
            return
        row, column = grid.nearest(l_max, w_t)
        longest_window = int(grid.x[column])
        shape = self.model.part(OneShape)
        link = {
            "page": "denoise",
            "view": "histogram",
            "source": "pdf",
            "curves": "goofy",
            "low": None,
            "high": None,
            "pdf": shape.pdf,
            "trials": shape.trials,
            "bins": self.model.part(Simulation).bins,
            "cycles": self.cycles,
            "l_min": usual_l_min(longest_window),
            "l_max": longest_window,
            "w_t": grid.y[row],
        }
        self.model.follow_link({name: to_text(value) for name, value in link.items()})


def _windows(bins: int) -> list[tuple[int, int]]:
    return [(usual_l_min(l_max), l_max) for l_max in window_lengths(bins).tolist()]


def _cells(bins: int, cycles: int) -> list[Goofy]:
    places = product(END_WEIGHTS.tolist(), _windows(bins))
    return [Goofy(l_min=l_min, l_max=l_max, w_t=w_t, cycles=cycles) for w_t, (l_min, l_max) in places]


def map_study(pdf: str, trials: int, cycles: int, runs: int, bins: int, seed: int) -> Study:
    return Study.of(pdf, trials, _cells(bins, cycles), runs, bins, seed, USUAL_CONFIDENCE)


def settings_map(
    map_study: Study, pdf: str, trials: int, cycles: int, runs: int, bins: int, seed: int
) -> Iterator[Progress[Grid]]:
    cells = _cells(bins, cycles)
    code = python_lines(
        "grid = [",
        f"    pe.Goofy(l_min=l_min, l_max=l_max, w_t=w_t, cycles={cycles})",
        f"    for w_t in {END_WEIGHTS.tolist()}",
        f"    for l_min, l_max in {_windows(bins)}",
        "]",
        f"print(pe.compare({pdf!r}, {trials}, grid, runs={runs}, bins={bins}, seed={seed}))",
    )

    def describe(result: Comparison) -> Grid:
        sn_by_method = result.to_frame().set_index("method").sn
        sn = sn_by_method.reindex(list(map_study.methods)).to_numpy()  # In the cells' order; NaN for those not begun.
        best = cells[int(np.nanargmax(sn))]
        top = float(np.nanmax(sn))
        return Grid.of(
            x=("l_max", window_lengths(bins).astype(np.float64)),
            y=("w_t", END_WEIGHTS),
            values=("sn", sn.reshape(END_WEIGHTS.size, -1)),
            colour_range=(_LOWEST_COLOUR_SHARE * top, top),
            caption=f"On the {pdf} shape at N = {trials:,}, the paper's smoother is most accurate in the ringed "
            f"cell, with a longest window of {best.l_max} and an end weight of {best.w_t:g}. Its signal to noise there "
            f"is {top:.2f}. Click a cell to open its settings on the De-noise page.",
            code=code,
        )

    yield from reporting(comparison_steps(map_study), describe)
