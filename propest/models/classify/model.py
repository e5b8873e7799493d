"""The Classify page's model."""

from propest.models.classify.caution import CautionView
from propest.models.classify.decisions import DecisionsView
from propest.models.classify.densities import DensitiesView
from propest.models.classify.first_link import ClassifyLink
from propest.models.classify.new_cases import NewCasesView
from propest.models.classify.shared import Classes, Data, Learning
from propest.models.core.model import Model


class ClassifyModel(Model):
    shared_types = (Data, ClassifyLink, Classes, Learning)
    view_types = (
        DecisionsView,
        CautionView,
        DensitiesView,
        NewCasesView,
    )
