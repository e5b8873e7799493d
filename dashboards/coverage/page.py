"""The Coverage page's controls."""

from typing import Any, ClassVar

from dashboards.coverage.curves import CurvesSection
from dashboards.parts.page import Page
from propest.models.coverage import CoverageModel


class CoveragePage(Page):
    """See how often each method's interval holds the truth."""

    model_type = CoverageModel
    sections: ClassVar = {
        "p": lambda model: CurvesSection(model.against_p, "True proportion p"),
        "n": lambda model: CurvesSection(model.against_trials, "Sample size N"),
    }

    def build_controls(self) -> list[Any]:
        return self.controls("methods", "trials", "p", "most_trials", "confidence", "bins")
