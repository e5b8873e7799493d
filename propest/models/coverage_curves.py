"""Coverage against p and against N."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from propest.checks import Floats
from propest.errors import InputError
from propest.intervals.coverage import coverage
from propest.intervals.registry import METHODS
from propest.models.model import Report, python_lines


@dataclass(frozen=True, eq=False, kw_only=True)
class Curves(Report):
    curves: dict[str, tuple[Floats, Floats]]
    confidence: float


def _report(axis: str, x: Floats, values: dict[str, Floats], confidence: float, code: str) -> Curves:
    if not values:
        raise InputError("Choose at least one method.", "methods")
    means = "; ".join(f"{METHODS[name].label} {y.mean():.3f}" for name, y in values.items())
    return Curves(
        caption=f"How often a {100 * confidence:g}% interval holds the truth. Mean coverage: {means}.",
        table=lambda: pd.DataFrame({axis: x, **values}),
        code=code,
        curves={name: (x, y) for name, y in values.items()},
        confidence=confidence,
    )


def against_p(methods: list[str], trials: int, confidence: float, bins: int) -> Curves:
    p = np.linspace(0, 1, 2001)[1:-1]
    call = f"[pe.coverage({trials}, np.linspace(0, 1, 2001), m, {confidence}, {bins}) for m in {methods}]"
    values = {name: coverage(trials, p, name, confidence, bins) for name in methods}
    return _report("p", p, values, confidence, python_lines(call, numpy=True))


def against_trials(methods: list[str], p: float, most_trials: int, confidence: float, bins: int) -> Curves:
    trials = np.unique(np.linspace(1, most_trials, 2000).round())
    call = f"[pe.coverage(np.arange(1, {most_trials + 1}), {p}, m, {confidence}, {bins}) for m in {methods}]"
    values = {name: coverage(trials, p, name, confidence, bins) for name in methods}
    return _report("N", trials, values, confidence, python_lines(call, numpy=True))
