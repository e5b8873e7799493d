"""What the Compare page's studies share, and the visitor's own study of many cells."""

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
from propest.models.core.work_limits import SECONDS_A_MICROSECOND, LongWork, Work
from propest.simulation.comparison import Comparison, comparison_steps
from propest.simulation.contestants import find_contestant
from propest.simulation.scores import known_digits
from propest.simulation.study import Study

# More panels, points or lines than these would not be legible.
MOST_PDFS = 18
MOST_SIZES = 32
MOST_METHODS = 16
# A study that shows S/N alone must still name a confidence, and takes the library's default.
USUAL_CONFIDENCE = 0.95

# Table S1 has these estimators, raw and de-noised.
S1_STARTS = ("matched-normal", "discrete", "uniform-normal", "joint")
S1_KEYS = ["pdf", "trials", "method"]

# Spaces, commas and semicolons end a term, except between brackets.
_TERM = re.compile(r"(?:\([^()]*+\)|[^\s,;])++")


@dataclass(frozen=True, eq=False, kw_only=True)
class StudyReport(Report):
    """``frame`` is the comparison's table. For Table S1 it also has the paper's figures."""

    frame: pd.DataFrame
    labels: dict[str, str]
    pdfs: tuple[str, ...]

    @property
    def neediest(self) -> tuple[str, float] | None:
        """Of several methods, the label of the one that needs the most observations, and its median N_eq/N."""
        ranked = self.frame.groupby("method").n_eq_ratio.median().dropna().sort_values()
        if len(ranked) < 2:
            return None
        return self.labels[ranked.index[-1]], float(ranked.iloc[-1])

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


def work_of(study: Study) -> Iterator[Work]:
    """A step is never less than one histogram, which fewer runs would not shorten."""
    slowest = max(map(study.microseconds, study.cells)) * SECONDS_A_MICROSECOND
    yield LongWork(slowest, "bins")
    yield LongWork(study.core_seconds - slowest, "runs", steps=study.runs * len(study.cells))


def introduced(label: str) -> str:
    """A method's label, with a word on the one that only the paper's readers know."""
    return f"{label} (the paper's smoother)" if label.startswith("GOOFY") else label


def labels_of(study: Study) -> dict[str, str]:
    return {name: find_contestant(method).label for name, method in study.methods.items()}


def chosen_study(
    pdfs: list[str],
    more_pdfs: str,
    sizes: str,
    methods: list[str],
    more_methods: str,
    runs: int,
    bins: int,
    seed: int,
    confidence: float,
) -> Study:
    all_pdfs = pdfs + _terms(more_pdfs)
    trials = number_list(sizes, "sizes")
    all_methods = methods + _terms(more_methods)
    _check_count(len(all_pdfs), MOST_PDFS, "pdfs")
    _check_count(trials.size, MOST_SIZES, "sizes")
    _check_count(len(all_methods), MOST_METHODS, "methods")
    return Study.of(all_pdfs, trials, all_methods, runs, bins, seed, confidence)


def comparison(chosen_study: Study, pdfs: list[str], more_pdfs: str) -> Iterator[Progress[StudyReport]]:
    labels = labels_of(chosen_study)
    code = python_lines(compare_code(chosen_study, pdfs + _terms(more_pdfs)), "print(study.to_frame())")

    def describe(result: Comparison) -> StudyReport:
        frame = result.to_frame()
        return StudyReport(
            caption=_winner(frame, labels),
            table=frame.copy,
            code=code,
            frame=frame,
            labels=labels,
            pdfs=tuple(chosen_study.pdfs),
        )

    yield from reporting(comparison_steps(chosen_study), describe)


def _terms(typed: str) -> list[str]:
    """Names, each perhaps with arguments in brackets."""
    return _TERM.findall(typed)


def _check_count(count: int, most: int, setting: str) -> None:
    if count > most:
        raise InputError(f"A study on this page has a limit of {most} {setting}; got {count}.", setting)


def _winner(frame: pd.DataFrame, labels: dict[str, str]) -> str:
    """Name the method that wins most often, which both of the study's views show."""
    is_winner = frame.n_eq_ratio == 1
    wins = frame[is_winner].method.value_counts()
    if wins.empty:
        return "No method could use the histograms so far."
    return (
        f"{introduced(labels[wins.index[0]])} is the most accurate, and so needs the least data, in {wins.iloc[0]} of "
        f"{counted(int(wins.sum()), 'case')}. A case is one shape at one sample size, "
        f"with {counted(int(frame.runs.min()), 'simulated histogram')}."
    )


@cache
def published_table() -> pd.DataFrame:
    """The paper's Table S1, indexed by pdf, N and our name for the method."""
    table = pd.read_csv(ASSETS / "paper" / "table_s1.csv")
    denoised_names = "goofy-" + table.estimator
    denoised_names = denoised_names.replace("goofy-uniform-normal", "goofy")  # The default start goes unnamed.
    table["method"] = denoised_names.where(table.denoised == 1, table.estimator)
    figures = table.set_index(S1_KEYS)[["sn", "n_eq", "ratio"]]
    return figures.add_prefix("paper_")
