"""The simulated coverage of whole histograms: bin by bin, and of all bins at once."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import pandas as pd

from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.progress import Progress
from propest.intervals.simulated import SimulatedCoverage, simulation_steps
from propest.models.core.method_choice import Choice, for_each
from propest.models.core.report import Report
from propest.models.core.setting_text import number_list
from propest.models.core.shown_code import python_lines
from propest.simulation.pdfs import trial_pdf


@dataclass(frozen=True, eq=False, kw_only=True)
class WholeCoverage(Report):
    """The simulation of each method that has begun."""

    results: dict[Choice, SimulatedCoverage]
    confidence: float


def whole_histogram(
    whole_methods: list[str], probabilities: str, trials: int, confidence: float, runs: int, seed: int
) -> Iterator[Progress[WholeCoverage]]:
    """Simulate one method after another."""
    if not whole_methods:
        raise InputError("Choose at least one method.", "whole_methods")
    chosen = [Choice(name, name) for name in whole_methods]
    p, p_code = true_proportions(probabilities)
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


def true_proportions(typed: str) -> tuple[Floats, str]:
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
