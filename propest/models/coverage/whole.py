"""The simulated coverage of whole histograms: bin by bin, and of all bins at once."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar

import pandas as pd
import param

from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.progress import Progress
from propest.intervals.registry import BINOMIAL_METHODS, METHODS
from propest.intervals.simulated import MOST_BINS_IN_A_STEP, SimulatedCoverage, simulation_steps
from propest.models.core.method_choice import Choice, for_each, options
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.report import Report
from propest.models.core.setting_text import number_list
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import Work
from propest.models.coverage.costs import likely, simulation
from propest.models.coverage.shared import HOW_OFTEN
from propest.simulation.pdfs import trial_pdf


@dataclass(frozen=True, eq=False, kw_only=True)
class WholeCoverage(Report):
    """The simulation of each method that has begun."""

    results: dict[Choice, SimulatedCoverage]
    confidence: float


class WholeView(View):
    key = "whole"
    title = "Whole histogram"
    heading = HOW_OFTEN
    guide = Guide(
        text="""
            Many histograms are simulated from the true probabilities that you give, and each method puts an interval on
            every bin. A dot shows how often one bin's interval held the truth, and its bar is the simulation's standard
            error. At the left is the harder test: how often all bins were held at once. Simultaneous methods, such
            as Goodman's and Sison-Glaz, aim at that test, so their single bins tend to lie above the claimed
            confidence.
        """,
        formula="""
            coverage of a bin = histograms in which its interval holds / all histograms
            coverage of all at once = histograms in which every interval holds / all histograms
        """,
        source="""
            The joint estimator is in the paper's Section 3.3, and the coverage of single bins in Section 1.7. The
            simultaneous methods go beyond it: Goodman (1965), and Sison and Glaz (1995).
        """,
    )
    settings_for: ClassVar = {"p": ("probabilities",), "pdf": ("probabilities",)}

    whole_methods: param.Parameter[list[str]] = param.ListSelector(
        ["joint", "goodman", "sison-glaz"],
        objects=options(METHODS),
        label="Methods",
        doc="The joint and the simultaneous methods have no exact coverage, so all are simulated here.",
    )
    probabilities = param.String(
        "1 2 4 8 15 20 15 8 4 2", label="True probabilities", doc="A weight for each bin, or a shape such as normal."
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[WholeCoverage] = Output(model, whole_histogram, _cost)
        self.whole = self.output


def whole_histogram(
    whole_methods: list[str], probabilities: str, trials: int, confidence: float, runs: int, seed: int
) -> Iterator[Progress[WholeCoverage]]:
    """Simulate one method after another."""
    if not whole_methods:
        raise InputError("Choose at least one method.", "whole_methods")
    chosen = [Choice(name, name) for name in whole_methods]
    p, p_code = _true_proportions(probabilities)
    call = f"pe.simulate_coverage({trials}, p, method, {confidence}, runs={runs}, seed={seed})"
    code = python_lines(f"p = {p_code}", for_each(chosen, call), numpy=True)

    results: dict[Choice, SimulatedCoverage] = {}
    for finished, choice in enumerate(chosen):
        for step in simulation_steps(trials, p, choice.method, confidence, runs, seed):
            # A new dict, since the page may still be drawing the last one.
            results = results | {choice: step.result}
            report = WholeCoverage(
                caption=_caption(results),
                table=partial(_table, results),
                code=code,
                notes=tuple(note for result in results.values() for note in result.notes),
                results=results,
                confidence=confidence,
            )
            yield Progress((finished + step.done) / len(chosen), report)


def _cost(whole_methods: list[str], probabilities: str, trials: int, runs: int) -> Iterator[Work]:
    p, _ = _true_proportions(probabilities)
    draws = runs * p.size
    steps = max(draws / MOST_BINS_IN_A_STEP, 1)
    distinct = min(draws, steps * min(trials + 1, likely(trials, p).sum()))
    for name in whole_methods:
        # A method that judges each bin by its own count finds the limits of a repeated count only once.
        limits = distinct if name in BINOMIAL_METHODS else draws
        yield replace(simulation(Choice(name, name), limits, draws, trials), steps=steps)


def _true_proportions(typed: str) -> tuple[Floats, str]:
    """From a trial pdf's name or a list of weights: the proportions, and the Python that gives them."""
    is_name = typed.strip()[:1].isalpha()
    if is_name:
        return trial_pdf(typed).proportions(), f"pe.trial_pdf({typed!r}).proportions()"
    weights = number_list(typed, "probabilities")
    total = float(weights.sum())
    if weights.size < 2 or weights.min() < 0 or total == 0:
        raise InputError("Give two or more weights, none negative and not all 0.", "probabilities")
    return weights / total, f"np.array({weights.tolist()}) / {total}"


def _caption(results: dict[Choice, SimulatedCoverage]) -> str:
    rates = [
        f"{choice.label} {result.simultaneous:.3f} ± {result.simultaneous_error:.3f}"
        for choice, result in results.items()
    ]
    return (
        f"How often all bins' intervals hold the truth at once, ± the simulation's standard error: {'; '.join(rates)}."
    )


def _table(results: dict[Choice, SimulatedCoverage]) -> pd.DataFrame:
    return pd.concat(
        result.to_frame().assign(method=choice.label, simultaneous=result.simultaneous)
        for choice, result in results.items()
    )
