"""The Coverage page's controls."""

from dashboards.parts.controls import Control
from dashboards.parts.form import Fold
from dashboards.parts.page import Page
from propest.models.coverage.model import CoverageModel


class CoveragePage(Page):
    """See how often each method's interval holds the truth."""

    key = "coverage"
    model_type = CoverageModel

    def build_controls(self) -> list[Control | Fold]:
        return [
            *self.controls(
                "methods", "method", "whole_methods", "alpha0", "alpha_others", "probabilities", "successes"
            ),
            *self.controls("looks", "between_looks", "planned"),
            *self.controls("most_trials", "trials", "counts", "p", "confidence", "bins", "kurtosis", "p_range"),
            Fold("Simulation", self.controls("simulate", "runs", "drawn", "seed")),
        ]
