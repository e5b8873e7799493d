"""The Compare page's controls."""

from dashboards.parts.controls import Control
from dashboards.parts.form import Fold
from dashboards.parts.page import Page
from propest.models.compare.model import CompareModel


class ComparePage(Page):
    """Run methods against each other on simulated histograms."""

    key = "compare"
    model_type = CompareModel

    def build_controls(self) -> list[Control | Fold]:
        return [
            *self.controls("pdfs", "pdf", "paper_pdf", "sizes", "trials", "methods", "method"),
            *self.controls("start", "tolerance", "cycles", "runs"),
            Fold("More settings", self.controls("more_pdfs", "more_methods", "bins", "confidence", "seed")),
        ]
