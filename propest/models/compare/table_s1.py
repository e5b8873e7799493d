"""One shape's part of the paper's Table S1, repeated, with the paper's figures beside ours."""

from collections.abc import Iterator

import pandas as pd

from propest._core.progress import Progress
from propest.models.compare.studies import (
    S1_KEYS,
    S1_STARTS,
    USUAL_CONFIDENCE,
    StudyReport,
    compare_code,
    labels_of,
    published_table,
    work_of,
)
from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import reporting
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.simulation.calibrate import PAPER_TRIALS
from propest.simulation.comparison import Comparison, comparison_steps
from propest.simulation.pdfs import PAPER_PDFS
from propest.simulation.scores import known_digits
from propest.simulation.study import Study

_BINS = 100
_COLUMNS = ["trials", "method", "sn", "paper_sn", "n_eq", "paper_n_eq", "n_eq_ratio", "paper_ratio", "extrapolated"]


class TableS1View(View):
    key = "table"
    title = "The paper's results, Table S1"
    guide = Guide(
        text="""
            This repeats the paper's main experiment for one known shape, with four estimators, each raw and de-noised,
            on histograms of 100 bins. Lines are the results simulated here, and rings are the published ones. The
            height is signal-to-noise (S/N), the size of the shape's own ups and downs divided by the estimate's typical
            error, so higher is better. The table below also gives the number of observations that a method would
            need to equal the best one, which the paper calls N_eq.
        """,
        formula="S/N = standard deviation of the true shares / root mean square error, averaged over the histograms",
        source="""
            The paper's Table S1, in Supplement A. Section 3.2 defines its figures, and Section 3.3 its estimators.
        """,
    )

    paper_pdf = settings.choice({name: name for name in PAPER_PDFS}, label="True shape", doc="One of the paper's six.")

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.s1_study = Output(model, s1_study)
        self.table_s1: Output[StudyReport] = Output(model, table_s1, lambda s1_study: work_of(s1_study))
        self.output = self.table_s1


def s1_study(paper_pdf: str, runs: int, seed: int) -> Study:
    methods = [*S1_STARTS, *(f"goofy-{start}" for start in S1_STARTS)]
    return Study.of(paper_pdf, PAPER_TRIALS, methods, runs, _BINS, seed, USUAL_CONFIDENCE)


def table_s1(s1_study: Study, paper_pdf: str) -> Iterator[Progress[StudyReport]]:
    labels = labels_of(s1_study)
    code = python_lines(compare_code(s1_study, [paper_pdf]), "print(study.to_frame())")
    notes = []
    if paper_pdf == "sawtooth":
        notes.append("The paper does not define its sawtooth. Ours is one ramp that ends in a cliff.")

    def describe(result: Comparison) -> StudyReport:
        frame = result.to_frame().join(published_table(), on=S1_KEYS)
        return StudyReport(
            caption=f"The paper's Table S1 for the {paper_pdf} shape: lines are simulated here, and rings are "
            f"published. {_against_paper(frame)}",
            table=frame[_COLUMNS].copy,
            code=code,
            notes=tuple(notes),
            frame=frame,
            labels=labels,
            pdfs=(paper_pdf,),
        )

    yield from reporting(comparison_steps(s1_study), describe)


def shown_table(report: StudyReport) -> pd.DataFrame:
    """Under plain headings, and with our N_eq to the digits that it has. The download keeps names and digits."""
    frame = report.frame
    columns = {
        "Sample size": frame.trials,
        "Method": frame.method.map(report.labels),
        "Accuracy": frame.sn,
        "Paper's accuracy": frame.paper_sn,
        "Ours ÷ paper's": frame.sn / frame.paper_sn,
        "Data needed": frame.n_eq.map(known_digits),
        "Paper's data needed": frame.paper_n_eq,
        "Times the data": report.shown_ratios,
        "Paper's times": frame.paper_ratio,
        "Extrapolated": frame.extrapolated.map({True: "yes", False: "no"}),
    }
    return pd.DataFrame(columns)


def _against_paper(frame: pd.DataFrame) -> str:
    """The median ratio of our S/N to the paper's, for each kind of method that has results so far."""
    ratios = frame.sn / frame.paper_sn
    is_denoised = frame.method.str.startswith("goofy")
    parts = []
    for denoised, ratio in ratios.groupby(is_denoised).median().items():
        kind = "de-noised" if denoised else "raw"
        parts.append(f"{ratio:.3f} times the paper's for {kind} estimates")
    return f"Our accuracy (signal to noise) is typically {', and '.join(parts)}."
