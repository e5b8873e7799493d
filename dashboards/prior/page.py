"""The Prior page's controls."""

from dashboards.parts.controls import Control
from dashboards.parts.form import Fold
from dashboards.parts.page import Page
from propest.models.prior.model import PriorModel


class PriorPage(Page):
    """Watch the prior α₀ being matched to coverage."""

    key = "prior"
    model_type = PriorModel

    def build_controls(self) -> list[Control | Fold]:
        return [
            *self.controls("trials", "most_trials", "zone_trials", "optimizer", "start", "alpha0", "by_hand"),
            *self.controls("posterior", "confidence", "bins", "rounds", "zones", "grid"),
            Fold("More settings", self.controls("objective", "floor", "p_range", "step", "smoothing")),
        ]
