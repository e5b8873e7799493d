"""The Prior page's model."""

from propest.models.core.model import Model
from propest.models.prior.curve import CurveView
from propest.models.prior.search import SearchView
from propest.models.prior.shared import Matching
from propest.models.prior.zones import ZonesView


class PriorModel(Model):
    shared_types = (Matching,)
    view_types = (
        SearchView,
        CurveView,
        ZonesView,
    )
