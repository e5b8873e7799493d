"""The best α₀ at every N, and a smooth curve through them."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
import param

from propest._core import limits
from propest._core.progress import Progress
from propest.binomial.posterior import Posterior
from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Values
from propest.models.core.report import Report
from propest.models.core.setting_text import to_text
from propest.models.core.shown_code import python_lines
from propest.models.core.view import Guide, View
from propest.models.core.work_limits import UnlimitedWork, Work
from propest.models.prior.costs import FOR_NEWTON, search_seconds
from propest.models.prior.search import SearchView
from propest.models.prior.shared import as_shown
from propest.prior.fit import Optimizer
from propest.prior.objective import GridName
from propest.prior_curves.curve import MOST_ROUNDS, PUBLISHED, PriorCurve, Smoothing, curve_steps

# A slider gives 0.9500000000000001 for 0.95.
_CONFIDENCE_DECIMALS = 9
_MISFIT_DRAWN = (
    "The smooth curve is that formula. To follow the dots, choose the paper's smoother as the Smooth curve, "
    "under More settings."
)


@dataclass(frozen=True, eq=False, kw_only=True)
class CurveReport(Report):
    """``published`` is the paper's k and B₀, where the paper has a fit."""

    curve: PriorCurve
    published: tuple[float, float] | None
    most_trials: int


class CurveView(View):
    key = "all"
    title = "All sample sizes"
    guide = Guide(
        text="""
            A prior adds α₀ imaginary observations to each outcome, and each dot is the α₀ whose intervals hold the
            truth most nearly as often as they claim, at one sample size N. Each round searches again, starting from a
            smooth curve through the last round's dots. When the intervals come from a normal curve (the normal
            posterior), the dots rise and level off, as the paper's formula describes. With the beta posterior they
            mostly do not, and the caption says whether the formula fits.
        """,
        formula="""
            α₀(N) ≈ exp(kN/(N + B₀))
            α₀ levels off at exp(k), and B₀ is the N at which ln α₀ is halfway there
        """,
        source="""
            The paper's Section 2.6.1 and Figure 9 have the normal posterior, and Section 2.6.2 and Figure 12 the beta.
        """,
    )
    settings_for: ClassVar = {"trials": ("most_trials",)}

    most_trials = settings.trials(
        500,
        "Largest sample size",
        "The best prior is found for each sample size up to this.",
        least=4,
        most=limits.PRIOR_CURVE_POINTS,
        top=2000,
    )
    rounds = param.Integer(
        3,
        bounds=(1, MOST_ROUNDS),
        softbounds=(1, 5),
        label="Rounds of search",
        doc="Each searches again, from the smooth curve.",
    )
    smoothing: param.Parameter[Smoothing] = param.Selector(
        objects={"Paper's formula, exp(kN/(N + B₀))": "fit", "Paper's smoother, GOOFY-loess": "goofy"},
        label="Smooth curve",
        doc="How the best priors are smoothed between rounds.",
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.output: Output[CurveReport] = Output(model, curve, _cost)
        self.curve = self.output

    def along_with(self, name: str, value: object) -> Values:
        """The paper's exponential describes the normal posterior's α₀ only."""
        if name != "posterior":
            return {}
        return {"smoothing": "fit" if value == "normal" else "goofy"}

    def coverage_link(self) -> dict[str, str]:
        """The Coverage page's settings for the α₀ at the largest N."""
        link = self.model.part(SearchView).coverage_link()
        if shown := self.output.result:
            link["alpha0"] = to_text(as_shown(shown.curve.alpha0[-1]))
            link["trials"] = to_text(int(shown.curve.trials[-1]))
        return link


def curve(
    most_trials: int,
    confidence: float,
    posterior: Posterior,
    bins: int,
    optimizer: Optimizer,
    rounds: int,
    smoothing: Smoothing,
    grid: GridName,
) -> Iterator[Progress[CurveReport]]:
    """The best α₀ at each N, round by round."""
    opening = "print(pe.prior_curve("
    options = f"bins={bins}, optimizer={optimizer!r}, rounds={rounds}, smoothing={smoothing!r}, grid={grid!r}"
    code = python_lines(f"{opening}{most_trials}, {confidence}, {posterior!r},", " " * len(opening) + f"{options}))")

    paper = _published_fit(confidence, posterior, bins)
    for step in curve_steps(most_trials, confidence, posterior, bins, optimizer, rounds, smoothing, grid):
        found = step.result
        progress = f"Round {len(found.rounds)} of {rounds} has reached N = {found.rounds[-1].size:,}."
        draws_a_misfit = smoothing == "fit" and not found.fits
        report = CurveReport(
            caption=f"{progress} {_fit_in_words(found, paper)}",
            table=found.to_frame,
            code=code,
            notes=(_MISFIT_DRAWN,) if draws_a_misfit else (),
            curve=found,
            published=paper,
            most_trials=most_trials,
        )
        yield Progress(step.done, report)


def _cost(most_trials: int, posterior: Posterior, optimizer: Optimizer, rounds: int, grid: GridName) -> Iterator[Work]:
    """Every round after the first is Newton's."""
    first_round = FOR_NEWTON if optimizer == "newton" else 1
    one_round = search_seconds(np.arange(1.0, most_trials + 1), posterior, grid)
    yield UnlimitedWork(
        one_round * (first_round + (rounds - 1) * FOR_NEWTON), "most_trials", steps=most_trials * rounds
    )


def _fit_in_words(found: PriorCurve, paper: tuple[float, float] | None) -> str:
    if not found.fits:
        return " ".join(found.notes)
    ours = f"The best priors follow the curve α₀ = exp(kN/(N + B₀)), with k = {found.k:.3f} and B₀ = {found.b0:.3f}"
    if paper is None:
        return f"{ours}; the paper has no fit for these settings."
    k, b0 = paper
    return f"{ours}; the paper has k = {k} and B₀ = {b0}."


def _published_fit(confidence: float, posterior: Posterior, bins: int) -> tuple[float, float] | None:
    """The paper's k and B₀. It fits the binomial's normal posterior only, at a few ξ."""
    if posterior != "normal" or bins != 2:
        return None
    return PUBLISHED.get(round(confidence, _CONFIDENCE_DECIMALS))
