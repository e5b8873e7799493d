"""The Estimate page's controls."""

from dashboards.estimate.controls import method_control, role_controls
from dashboards.parts.controls import Control
from dashboards.parts.data_controls import reading_fold, source_controls
from dashboards.parts.form import Fold
from dashboards.parts.page import Page
from propest.models.estimate.model import EstimateModel
from propest.models.estimate.two_groups import TYPED_GROUPS, TYPED_PAIRS


class EstimatePage(Page):
    """Estimate, compare and plan proportions, with the true coverage of each interval."""

    key = "estimate"
    model_type = EstimateModel

    def build_controls(self) -> list[Control | Fold]:
        return [
            *source_controls(self.model),
            *self.controls("design", *TYPED_GROUPS, *TYPED_PAIRS, "measure"),
            method_control(self.model),
            *self.controls("goal", "width", "assured", "assurance", "guess", "bound", "failures"),
            *self.controls("better", "margin_measure", "margin", "ratio_margin"),
            *self.controls("guess1", "guess2", "power", "allocation", "one_sided"),
            *self.controls("successes", "trials", "counts", "rows", "confidence", "alternative"),
            reading_fold(self.model),
        ]

    def build_roles(self) -> list[Control]:
        return role_controls(self.model)
