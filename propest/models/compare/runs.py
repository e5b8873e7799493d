"""One method on one shape at one N, bin by bin."""

from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from propest._core.progress import Progress
from propest._core.wording import counted
from propest.models.compare.shared import METHODS
from propest.models.compare.studies import (
    compare_code,
    introduced,
    work_of,
)
from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import Report, reporting
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.simulation.comparison import Comparison, comparison_steps
from propest.simulation.contestants import find_contestant
from propest.simulation.study import Study

# A bin belongs to the bulk if its true share is at least this much of the peak's. Bands behave otherwise in the tails.
_BULK_SHARE = 0.1


@dataclass(frozen=True, eq=False, kw_only=True)
class CellReport(Report):
    """One method on one pdf at one N: figures for each bin, and a few of the runs."""

    bins: pd.DataFrame
    examples: list[pd.DataFrame]
    method: str
    confidence: float
    signal_to_noise: float
    # Which bins make up the bulk and the tails, as far as there are any. Empty for a method without a band.
    regions: dict[str, pd.Series]


class RunsView(View):
    key = "runs"
    title = "Runs and bands"
    guide = Guide(
        text="""
            A run is one simulated histogram from a known shape. The first plots show single runs, each with the
            method's estimate, its band of uncertainty and the truth. The next averages all the runs, so any gap that
            remains between estimate and truth is bias, and not chance. The lowest plot shows how often the band held
            the truth in each bin: dots below the level line mark where the band is too sure of itself.
        """,
        formula="""
            coverage of a bin = runs whose band holds its true share / all runs
            the bulk = bins with at least a tenth of the highest true share; the rest are the tails
        """,
        source="The paper's Section 4, and Figures 14 to 19. Section 4.4 discusses where the band falls short.",
    )

    method = settings.choice(METHODS, default="goofy", label="Method", doc="What estimates the proportions.")

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.cell_study = Output(model, cell_study)
        self.cell: Output[CellReport] = Output(model, one_cell, lambda cell_study: work_of(cell_study))
        self.output = self.cell


def cell_study(pdf: str, trials: int, method: str, runs: int, bins: int, seed: int, confidence: float) -> Study:
    return Study.of(pdf, trials, method, runs, bins, seed, confidence)


def one_cell(
    cell_study: Study, pdf: str, trials: int, method: str, confidence: float
) -> Iterator[Progress[CellReport]]:
    code = python_lines(compare_code(cell_study, [pdf]), f"print(study.per_bin({pdf!r}, {trials}, {method!r}))")

    label = introduced(find_contestant(method).label)

    def describe(result: Comparison) -> CellReport:
        per_bin = result.per_bin(pdf, trials, method)
        overall = result.to_frame().iloc[0]
        regions = _regions(per_bin)
        return CellReport(
            caption=f"On {counted(overall.runs, 'histogram')} of {counted(trials, 'observation')}, "
            f"{label} has an accuracy (signal to noise) of {overall.sn:.2f} ± {overall.sn_se:.2f}. "
            f"{_band_coverage(per_bin, regions, confidence)}",
            table=per_bin.copy,
            code=code,
            bins=per_bin,
            examples=result.examples(pdf, trials, method),
            method=method,
            confidence=confidence,
            signal_to_noise=overall.sn,
            regions=regions,
        )

    yield from reporting(comparison_steps(cell_study), describe)


def _regions(per_bin: pd.DataFrame) -> dict[str, pd.Series]:
    if per_bin.coverage.hasnans:
        return {}
    in_bulk = per_bin.truth >= _BULK_SHARE * per_bin.truth.max()
    return {"bulk": in_bulk} if in_bulk.all() else {"bulk": in_bulk, "tails": ~in_bulk}


def _band_coverage(per_bin: pd.DataFrame, regions: dict[str, pd.Series], confidence: float) -> str:
    if not regions:
        return "It has no band."
    means = {name: per_bin.coverage[inside].mean() for name, inside in regions.items()}
    bulk = f"Its {100 * confidence:g}% band holds the truth {means['bulk']:.1%} of the time"
    if "tails" not in means:
        return f"{bulk}."
    return f"{bulk} in the bulk, and {means['tails']:.1%} in the tails."
