"""The search for α₀ at one N, step by step or by hand."""

import time
from typing import ClassVar

import param

from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Values
from propest.models.core.setting_text import to_text
from propest.models.core.view import Guide, View
from propest.models.prior.backdrop import backdrop
from propest.models.prior.landscape import landscape, landscape_cost, search
from propest.models.prior.position import Position, hand, position
from propest.models.prior.shared import Matching, as_shown
from propest.models.prior.story import story
from propest.prior.fit import ObjectiveName
from propest.prior.objective import LEAST_ALPHA0, Problem

# One search must keep up with a slider.
_MOST_TRIALS = 20_000


class SearchView(View):
    key = "one"
    title = "One sample size"
    guide = Guide(
        text="""
            A prior adds α₀ imaginary successes and α₀ imaginary failures to the data; Jeffreys' prior adds ½ and the
            uniform prior 1. The paper asks which α₀ makes the coverage, the share of intervals that hold the truth,
            match the promised level best. The upper plot scores each α₀ by the typical gap between the two, so
            lower is better. Below are the coverage and the prior's shape for the marked α₀, beside those of the two
            customary priors.
        """,
        formula="""
            estimate p̂ = (n + α₀)/(N + bα₀), with b = 2 bins for success and failure
            typical gap = √mismatch, where mismatch = mean of (ξ − C)² over p, for the confidence ξ and the coverage C
        """,
        source="""
            The paper's Equations 7 and 8 give the estimate, Section 2.3 describes Newton's search, and Section 2.6
            matches over all p. The global search is propest's own.
        """,
    )
    # Touching the search returns to it.
    resets: ClassVar = {"step": ("by_hand",), "start": ("by_hand", "step"), "optimizer": ("by_hand", "step")}

    trials = settings.trials(
        40, "Sample size N", "The sample size to find the best prior for.", most=_MOST_TRIALS, top=2000
    )
    p_range = settings.p_range()
    start = param.Number(
        1.7,
        bounds=(LEAST_ALPHA0, 100),
        softbounds=(0.05, 5),
        step=0.05,
        label="First guess",
        doc="The prior strength α₀ at which Newton's search begins.",
    )
    step = param.Integer(
        None, bounds=(1, 10_000), label="Steps shown", doc="How far the search has got. Empty: to its end."
    )
    by_hand = param.Boolean(
        False, label="Choose the prior by hand", doc="Dragging its strength, or a click on the curve, does this too."
    )
    alpha0 = settings.alpha0()
    objective: param.Parameter[ObjectiveName] = param.Selector(
        objects={"Match coverage to confidence": "mismatch", "Shortest intervals that cover enough": "length"},
        label="Aim of the search",
        doc="Cover as often as claimed, or be as short as possible while coverage stays high enough.",
    )
    floor = param.Number(
        None, bounds=(0, 1), label="Lowest coverage allowed", doc="Empty: twice the claimed misses, so 0.9 at 95%."
    )

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.problem = Output(model, Problem)
        self.landscape = Output(model, landscape, landscape_cost)
        self.search = Output(model, search)
        self.story = Output(model, story)
        self.backdrop = Output(model, backdrop)
        self.hand = Output(model, hand)
        self.output: Output[Position] = Output(model, position)
        self.position = self.output
        self.output.param.watch(self._follow_search, "result")
        # When the story would have begun, had it never been paused.
        self._began = 0.0

    def implied(self, values: Values) -> Values:
        return {"by_hand": True} if "alpha0" in values else {}

    def along_with(self, name: str, value: object) -> Values:
        return self.implied({name: value})

    def unused(self) -> set[str]:
        unused = set()
        if self.model.part(Matching).optimizer != "newton":
            unused.add("start")
        if self.objective != "length":
            unused.add("floor")
        return unused

    def _follow_search(self, event: param.parameterized.Event) -> None:
        if not self.by_hand:
            self.alpha0 = as_shown(event.new.alpha0)

    def advance(self) -> None:
        """Show the story's next frame, or the first again after the last."""
        if shown := self.output.result:
            self.model.change("step", shown.story.step_after(self.step))

    def start_playing(self) -> None:
        """Go on from the step in view, or from the beginning if the search has ended."""
        if shown := self.output.result:
            seconds = shown.story.seconds_at(self.step)
            self._began = time.monotonic() - seconds
            self.model.change("step", shown.story.step_at(seconds))

    def play_on(self) -> bool:
        """Show the frame that is due, so that slow work skips frames and keeps time. Return whether any are left."""
        shown = self.output.result
        if shown is None or self.by_hand or self.output.error is not None:
            return False
        due = shown.story.step_at(time.monotonic() - self._began)
        if due != self.step:
            self.model.change("step", due)
        return due is not None

    def choose_at(self, alpha0: float) -> None:
        """Take α₀ from a click, if it is on the curve."""
        if alpha0 >= LEAST_ALPHA0:
            self.model.change("alpha0", as_shown(alpha0))

    def coverage_link(self) -> dict[str, str]:
        """The Coverage page's settings for the α₀ that is shown."""
        matching = self.model.part(Matching)
        link = {
            "page": "coverage",
            "view": "p",
            "methods": [f"{prior}-{matching.posterior}" for prior in ("free", "jeffreys", "uniform")],
            "alpha0": self.alpha0,
            "alpha_others": "",
            "trials": self.trials,
            "confidence": matching.confidence,
            "bins": matching.bins,
            "p_range": self.p_range,
        }
        return {name: to_text(value) for name, value in link.items()}
