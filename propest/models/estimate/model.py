"""The Estimate page's model."""

from propest.models.core.model import Model
from propest.models.estimate.diagnostic import DiagnosticView
from propest.models.estimate.forest import ForestView
from propest.models.estimate.one import OneView
from propest.models.estimate.plan import PlanView
from propest.models.estimate.roles import ColumnRoles
from propest.models.estimate.several import SeveralView
from propest.models.estimate.shared import Claim, Data
from propest.models.estimate.two_groups import TwoGroupsView


class EstimateModel(Model):
    shared_types = (Data, ColumnRoles, Claim)
    view_types = (
        OneView,
        ForestView,
        TwoGroupsView,
        SeveralView,
        DiagnosticView,
        PlanView,
    )
