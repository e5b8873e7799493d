"""Comparing methods on the same simulated histograms."""

import json
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from propest._core.checks import Floats
from propest._core.errors import InputError
from propest._core.plottable import Plottable
from propest._core.progress import Progress, finish
from propest.simulation import tally
from propest.simulation.checkpoint import Checkpoint
from propest.simulation.contestants import Entrant, find_contestant
from propest.simulation.pdfs import PdfLike, PdfsLike, trial_pdf
from propest.simulation.scores import about
from propest.simulation.study import Cell, Study, study_steps

if TYPE_CHECKING:
    import pandas as pd

FORMAT, VERSION = "propest-comparison", 1
_COLUMNS = ("pdf", "trials", "method", "runs", "sn", "sn_sd", "sn_se", "coverage", "band_width")


def equivalent_trials(trials: Floats, sn: Floats, place: int, target: float) -> tuple[float, bool]:
    """The first N from ``place`` on at which S/N reaches the target, linearly in √N; and whether it is extrapolated."""
    root, reached = np.sqrt(trials), np.flatnonzero(sn[place:] >= target)
    if reached.size and reached[0] == 0:
        return float(trials[place]), False
    last = place + reached[0] if reached.size else trials.size - 1
    if last == 0:  # One sample size gives no slope, so S/N is taken to grow as √N.
        return float(trials[0] * (target / sn[0]) ** 2) if sn[0] > 0 else np.nan, True
    slope = (sn[last] - sn[last - 1]) / (root[last] - root[last - 1])
    return float((root[last] + (target - sn[last]) / slope) ** 2) if slope > 0 else np.nan, not reached.size


@dataclass(frozen=True, repr=False, eq=False)
class Comparison(Plottable):
    """The result of `compare`. See `to_frame` for the cells, and `per_bin` for the bins of one."""

    _study: Study
    _tallies: dict[Cell, tally.Tally]

    @property
    def notes(self) -> tuple[str, ...]:
        short = {cell[2] for cell, each in self._tallies.items() if each.runs < self._study.runs}
        if not short:
            return ()
        return (f"Fewer runs than asked stand behind some figures of: {', '.join(sorted(short))}.",)

    def to_frame(self) -> "pd.DataFrame":
        """One row for each pdf, N and method.

        ``sn`` is the mean S/N, with its spread ``sn_sd`` and standard error ``sn_se``. ``n_eq`` is the N at which
        the method would match the best S/N of that pdf and N. ``coverage`` and ``band_width`` are means over the
        bins, and NaN for a method without a band.
        """
        import pandas as pd

        rows = []
        for cell in self._study.cells:
            if (each := self._tallies.get(cell)) and each.runs:
                mean = each.sn / each.runs
                spread = (
                    np.sqrt(max(each.sn_squared - each.sn * mean, 0) / (each.runs - 1)) if each.runs > 1 else np.nan
                )
                band = each.sums[[tally.COVERED, tally.WIDTH]].mean(axis=1) / each.runs
                rows.append((*cell, each.runs, mean, spread, spread / np.sqrt(each.runs), *band))
        frame = pd.DataFrame(rows, columns=_COLUMNS)
        trials = frame.trials.to_numpy(float)
        sn = frame.sn.to_numpy()
        best = frame.groupby(["pdf", "trials"]).sn.transform("max").to_numpy()
        n_eq, extrapolated = np.empty(len(frame)), np.empty(len(frame), dtype=bool)
        for members in frame.groupby(["pdf", "method"]).indices.values():
            for place, row in enumerate(members):
                n_eq[row], extrapolated[row] = equivalent_trials(trials[members], sn[members], place, best[row])
        return frame.assign(n_eq=n_eq, n_eq_ratio=n_eq / trials, extrapolated=extrapolated)

    def _tally(self, pdf: PdfLike, trials: int, method: Entrant) -> tuple[Cell, tally.Tally]:
        name = pdf if isinstance(pdf, str) and pdf in self._study.pdfs else trial_pdf(pdf).name
        is_named = isinstance(method, str) and method in self._study.methods
        method_name = str(method) if is_named else find_contestant(method).name
        cell = (name, trials, method_name)
        if cell not in self._tallies or not self._tallies[cell].runs:
            raise InputError(f"This comparison has no runs of {cell[2]} on {name} at N = {trials}.")
        return cell, self._tallies[cell]

    def per_bin(self, pdf: PdfLike, trials: int, method: Entrant) -> "pd.DataFrame":
        """Each bin's truth, mean estimate, bias, σ from run to run, coverage and band width."""
        import pandas as pd

        cell, found = self._tally(pdf, trials, method)
        shape, means = self._study.pdfs[cell[0]], found.sums / found.runs
        edges, truth = shape.edges(self._study.bins), shape.proportions(self._study.bins)
        bias = means[tally.ESTIMATE] - truth
        columns = {"left": edges[:-1], "right": edges[1:], "truth": truth, "mean": means[tally.ESTIMATE], "bias": bias}
        sigma = np.sqrt(np.maximum(means[tally.SQUARED_ERROR] - bias**2, 0))
        return pd.DataFrame(
            columns | {"sigma": sigma, "coverage": means[tally.COVERED], "band_width": means[tally.WIDTH]}
        )

    def examples(self, pdf: PdfLike, trials: int, method: Entrant) -> "list[pd.DataFrame]":
        """The first two runs of a cell, bin by bin."""
        import pandas as pd

        runs = self._tally(pdf, trials, method)[1].examples
        return [pd.DataFrame(run.T, columns=["count", "estimate", "lower", "upper"]) for run in runs]

    def to_json(self) -> str:
        cells = json.loads(self.to_frame().to_json(orient="records", double_precision=15))
        for cell in cells:
            bins = self.per_bin(cell["pdf"], cell["trials"], cell["method"])
            cell["per_bin"] = {
                name: json.loads(column.to_json(orient="records", double_precision=15)) for name, column in bins.items()
            }
        settings = {name: getattr(self._study, name) for name in ("runs", "bins", "seed", "confidence")}
        return json.dumps({"format": FORMAT, "version": VERSION, **settings, "cells": cells}) + "\n"

    def __repr__(self) -> str:
        shown = self.to_frame().drop(columns=["sn_sd", "band_width"])
        table = shown.to_string(max_rows=24, index=False, formatters={"n_eq": about, "n_eq_ratio": about})
        return "\n".join([f"Comparison\n{table}", *(f"Note: {note}" for note in self.notes)])


def compare(
    pdfs: PdfsLike,
    trials: ArrayLike,
    methods: Entrant | Iterable[Entrant],
    runs: int = 1000,
    bins: int = 100,
    seed: int = 0,
    executor: Executor | None = None,
    *,
    confidence: float = 0.95,
) -> Comparison:
    """Run every method on the same seeded histograms of every trial pdf and sample size.

    Parameters
    ----------
    pdfs : list
        Anything that `trial_pdf` takes.
    trials : array_like
        The sample sizes N.
    methods : list
        Names of raw estimators; `Bayes` and `Discrete`; "auto", "goofy" and "tuned"; `Goofy` for another start or
        other settings; and the rivals "kde-silverman", "kde-sj" and "loess".
    runs : int
        Histograms for each pdf and N.
    bins : int
        Bins in each histogram.
    seed : int
        The same seed gives the same histograms.
    executor : concurrent.futures.Executor, optional
        The default is local threads. The result does not depend on it.
    confidence : float
        The level of the bands whose coverage is measured.

    Returns
    -------
    Comparison
        The S/N, coverage and equivalent N of each pdf, N and method; see its ``to_frame``.

    References
    ----------
    Morris, White and Crowther (2019).

    Examples
    --------
    >>> import propest as pe
    >>> result = pe.compare(["normal"], [100], ["loess", "kde-sj"], runs=20)
    >>> result.to_frame().method.tolist()
    ['loess', 'kde-sj']
    """
    return finish(comparison_steps(Study.of(pdfs, trials, methods, runs, bins, seed, confidence), executor))


def comparison_steps(
    study: Study, executor: Executor | None = None, checkpoint: Checkpoint | None = None
) -> Iterator[Progress[Comparison]]:
    for step in study_steps(study, executor, checkpoint):
        yield Progress(step.done, Comparison(study, step.result))
