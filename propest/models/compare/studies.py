"""The Compare page's studies of many cells: the visitor's own, and the paper's Table S1."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import pandas as pd

from propest._core.errors import InputError
from propest._core.progress import Progress
from propest._core.resources import ASSETS
from propest._core.wording import counted
from propest.models.core.report import Report, reporting
from propest.models.core.setting_text import number_list
from propest.models.core.shown_code import python_lines
from propest.models.core.work_limits import SECONDS_A_MICROSECOND, check_study, check_work
from propest.simulation.calibrate import PAPER_TRIALS
from propest.simulation.comparison import Comparison, comparison_steps
from propest.simulation.contestants import find_contestant
from propest.simulation.scores import about, known_digits
from propest.simulation.study import Study

# More panels, points or lines than these would not be legible.
MOST_PDFS = 18
MOST_SIZES = 32
MOST_METHODS = 16
# A study that shows S/N alone must still name a confidence, and takes the library's default.
USUAL_CONFIDENCE = 0.95

# Table S1 has these estimators, raw and de-noised, on histograms of this many bins.
S1_STARTS = ("matched-normal", "discrete", "uniform-normal", "joint")
_S1_BINS = 100
_S1_KEYS = ["pdf", "trials", "method"]
_S1_COLUMNS = ["trials", "method", "sn", "paper_sn", "n_eq", "paper_n_eq", "n_eq_ratio", "paper_ratio", "extrapolated"]

# Spaces, commas and semicolons end a term, except between brackets.
_TERM = re.compile(r"(?:\([^()]*+\)|[^\s,;])++")


@dataclass(frozen=True, eq=False, kw_only=True)
class StudyReport(Report):
    """``frame`` is the comparison's table. For Table S1 it also has the paper's figures."""

    frame: pd.DataFrame
    labels: dict[str, str]
    pdfs: tuple[str, ...]

    def shown_table(self) -> pd.DataFrame:
        """The table, with our N_eq to the digits that it has. The download keeps them all."""
        table = self.table()
        return table.assign(n_eq=table.n_eq.map(known_digits), n_eq_ratio=table.n_eq_ratio.map(known_digits))

    @property
    def shown_ratios(self) -> pd.Series:
        """N_eq/N for each row of the frame, to the digits that it has."""
        return self.frame.n_eq_ratio.map(known_digits)


def compare_code(study: Study, pdfs: list[str]) -> str:
    """The Python that runs the study, as ``study``."""
    options = f"runs={study.runs}, bins={study.bins}, seed={study.seed}, confidence={study.confidence}"
    arguments = (pdfs, list(study.trials), list(study.methods), options)
    argument_lines = [f"    {argument}," for argument in arguments]
    return "\n".join(["study = pe.compare(", *argument_lines, ")"])


def check_simulation(study: Study) -> None:
    """A step is never less than one histogram."""
    check_study(study.core_seconds, "runs")
    check_work(max(map(study.microseconds, study.cells)) * SECONDS_A_MICROSECOND, "bins")


def introduced(label: str) -> str:
    """A method's label, with a word on the one that only the paper's readers know."""
    return f"{label} (the paper's smoother)" if label.startswith("GOOFY") else label


def _labels(study: Study) -> dict[str, str]:
    return {name: find_contestant(method).label for name, method in study.methods.items()}


def comparison(
    pdfs: list[str],
    more_pdfs: str,
    sizes: str,
    methods: list[str],
    more_methods: str,
    runs: int,
    bins: int,
    seed: int,
    confidence: float,
) -> Iterator[Progress[StudyReport]]:
    """Run every chosen or typed method on every pdf and N."""
    all_pdfs = pdfs + _terms(more_pdfs)
    trials = number_list(sizes, "sizes")
    all_methods = methods + _terms(more_methods)
    _check_count(len(all_pdfs), MOST_PDFS, "pdfs")
    _check_count(trials.size, MOST_SIZES, "sizes")
    _check_count(len(all_methods), MOST_METHODS, "methods")

    study = Study.of(all_pdfs, trials, all_methods, runs, bins, seed, confidence)
    check_simulation(study)
    labels = _labels(study)
    code = python_lines(compare_code(study, all_pdfs), "print(study.to_frame())")

    def describe(result: Comparison) -> StudyReport:
        frame = result.to_frame()
        return StudyReport(
            caption=_best_and_worst(frame, labels),
            table=frame.copy,
            code=code,
            frame=frame,
            labels=labels,
            pdfs=tuple(study.pdfs),
        )

    yield from reporting(comparison_steps(study), describe)


def _terms(typed: str) -> list[str]:
    """Names, each perhaps with arguments in brackets."""
    return _TERM.findall(typed)


def _check_count(count: int, most: int, setting: str) -> None:
    if count > most:
        raise InputError(f"A study on this page has a limit of {most} {setting}; got {count}.", setting)


def _best_and_worst(frame: pd.DataFrame, labels: dict[str, str]) -> str:
    """Name the method that wins most often, and the one that needs the most observations."""
    is_winner = frame.n_eq_ratio == 1
    wins = frame[is_winner].method.value_counts()
    if wins.empty:
        caption = "No method could use the histograms so far."
    else:
        caption = (
            f"{introduced(labels[wins.index[0]])} has the highest signal-to-noise (S/N) in {wins.iloc[0]} of "
            f"{counted(int(wins.sum()), 'case')}, after {counted(int(frame.runs.min()), 'run')} of each."
        )

    typical_ratios = frame.groupby("method").n_eq_ratio.median()
    ranked = typical_ratios.dropna().sort_values()
    if len(ranked) > 1:
        worst = introduced(labels[ranked.index[-1]])
        caption += f" {worst} typically needs {about(ranked.iloc[-1])} times the observations of the best."
    return caption


@cache
def published_table() -> pd.DataFrame:
    """The paper's Table S1, indexed by pdf, N and our name for the method."""
    table = pd.read_csv(ASSETS / "paper" / "table_s1.csv")
    denoised_names = "goofy-" + table.estimator
    denoised_names = denoised_names.replace("goofy-uniform-normal", "goofy")  # The default start goes unnamed.
    table["method"] = denoised_names.where(table.denoised == 1, table.estimator)
    figures = table.set_index(_S1_KEYS)[["sn", "n_eq", "ratio"]]
    return figures.add_prefix("paper_")


def table_s1(paper_pdf: str, runs: int, seed: int) -> Iterator[Progress[StudyReport]]:
    """Repeat one pdf's part of Table S1, and set the paper's figures beside ours."""
    methods = [*S1_STARTS, *(f"goofy-{start}" for start in S1_STARTS)]
    study = Study.of(paper_pdf, PAPER_TRIALS, methods, runs, _S1_BINS, seed, USUAL_CONFIDENCE)
    check_simulation(study)
    labels = _labels(study)
    code = python_lines(compare_code(study, [paper_pdf]), "print(study.to_frame())")
    notes = []
    if paper_pdf == "sawtooth":
        notes.append("The paper does not define its sawtooth. Ours is one ramp that ends in a cliff.")

    def describe(result: Comparison) -> StudyReport:
        frame = result.to_frame().join(published_table(), on=_S1_KEYS)
        return StudyReport(
            caption=f"The paper's Table S1 for the {paper_pdf} shape: lines are simulated here, and rings are "
            f"published. {_against_paper(frame)}",
            table=frame[_S1_COLUMNS].copy,
            code=code,
            notes=tuple(notes),
            frame=frame,
            labels=labels,
            pdfs=(paper_pdf,),
        )

    yield from reporting(comparison_steps(study), describe)


def _against_paper(frame: pd.DataFrame) -> str:
    """The median ratio of our S/N to the paper's, for each kind of method that has results so far."""
    ratios = frame.sn / frame.paper_sn
    is_denoised = frame.method.str.startswith("goofy")
    parts = []
    for denoised, ratio in ratios.groupby(is_denoised).median().items():
        kind = "de-noised" if denoised else "raw"
        parts.append(f"{ratio:.3f} times the paper's for {kind} estimates")
    return f"Our signal-to-noise (S/N) is typically {', and '.join(parts)}."
