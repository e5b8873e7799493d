"""The Estimate page's controls."""

from dashboards.estimate.controls import method_control, role_controls
from dashboards.estimate.diagnostic_roles import with_diagnostic_roles
from dashboards.estimate.remedies import Remedies
from dashboards.parts.count_row import CountRow
from dashboards.parts.data_controls import reading_fold, source_controls
from dashboards.parts.form import Field
from dashboards.parts.page import Page
from dashboards.parts.section import Section
from propest.models.core.links import Query
from propest.models.estimate.diagnostic import TYPED_RESULTS
from propest.models.estimate.model import EstimateModel
from propest.models.estimate.one import TYPED_COUNTS
from propest.models.estimate.roles import ColumnRoles
from propest.models.estimate.two_groups import TYPED_GROUPS, TYPED_PAIRS


class EstimatePage(Page):
    """Estimate, compare and plan proportions, with the true coverage of each interval."""

    key = "estimate"
    model_type = EstimateModel

    def build_controls(self) -> list[Field]:
        self._count_rows = [
            CountRow(self.model, "successes", "trials"),
            CountRow(self.model, "successes1", "trials1"),
            CountRow(self.model, "successes2", "trials2"),
            CountRow(self.model, "both", "only_first", out_of=False),
            CountRow(self.model, "only_second", "neither", out_of=False),
            CountRow(self.model, *TYPED_RESULTS[:2], out_of=False),
            CountRow(self.model, *TYPED_RESULTS[2:], out_of=False),
        ]
        return [
            *source_controls(self.model),
            *self._count_rows,
            *self.controls("design", "measure"),
            method_control(self.model),
            *self.controls("method", "design_method", "planned"),
            *self.controls("goal", "width", "assured", "assurance", "guess", "bound", "failures"),
            *self.controls("better", "margin_measure", "margin", "ratio_margin"),
            *self.controls("guess1", "guess2", "power", "allocation", "one_sided"),
            *self.controls("counts", "rows", "trend", "scores", "prevalence", "confidence", "alternative"),
            reading_fold(self.model),
        ]

    def build_roles(self) -> list[Field]:
        return with_diagnostic_roles(self.model, role_controls(self.model))

    def build_remedies(self, section: Section) -> list[Field]:
        return [Remedies(self.model.part(ColumnRoles), section)]

    def typed_for(self, view: str) -> Query:
        moved = self.model.following("view", view)
        names = (*TYPED_COUNTS, *TYPED_GROUPS, *TYPED_PAIRS)
        return {name: str(moved.get(name, getattr(self.model, name))) for name in names}

    def invite_typing(self) -> None:
        if shown := [row for row in self._count_rows if row.is_shown]:
            shown[0].focus()
