"""Timing, peak memory, and a figure beside its target."""

import math
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import psutil
from statsmodels.nonparametric.smoothers_lowess import lowess


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str = ""
    least: float = -math.inf
    most: float = math.inf

    @property
    def is_met(self) -> bool:
        return self.least <= self.value <= self.most

    def __str__(self) -> str:
        bounds = [f"{sign} {bound:g}" for sign, bound in (("≥", self.least), ("≤", self.most)) if math.isfinite(bound)]
        target = f"({' and '.join(bounds)}{'' if self.is_met else ': MISSED'})" if bounds else ""
        value = f"{self.value:,.0f}" if abs(self.value) >= 100 else f"{self.value:.3g}"
        return f"{self.name:<72}{value:>9} {self.unit:<3}{target}"


def once(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def in_turn(*works: Callable[[], object], rounds: int = 7) -> list[float]:
    """The median seconds of each, after one round to warm up. Taking turns shares out the machine's moods."""
    return np.median([[once(work) for work in works] for _ in range(rounds + 1)][1:], axis=0).tolist()


def in_fresh_process(setup: str, statement: str) -> tuple[float, float]:
    """The statement's seconds, and the whole process's peak megabytes."""
    script = f"import time\n{setup}\nstarted = time.perf_counter()\n{statement}\nprint(time.perf_counter() - started)"
    peak = 0
    with psutil.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, text=True) as process:
        while process.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.01)
        return float(process.stdout.read()), peak / 1e6


def lowess_each(rows: np.ndarray) -> None:
    """The peer of every smoother here."""
    x = np.arange(float(rows.shape[1]))
    for row in rows:
        lowess(row, x, frac=0.2, it=0)
