"""The Coverage page's model."""

from propest.models.core.model import Model
from propest.models.coverage.by_p import ByPView
from propest.models.coverage.by_trials import ByTrialsView
from propest.models.coverage.calculator import CalculatorView
from propest.models.coverage.discrete import DiscreteView
from propest.models.coverage.length import LengthView
from propest.models.coverage.looks import LooksView
from propest.models.coverage.map import MapView
from propest.models.coverage.methods import Methods
from propest.models.coverage.sampling import SamplingView
from propest.models.coverage.shared import Experiment, Simulation
from propest.models.coverage.spread import SpreadView
from propest.models.coverage.summary import SummaryView
from propest.models.coverage.whole import WholeView
from propest.models.coverage.why import WhyView


class CoverageModel(Model):
    shared_types = (Experiment, Methods, Simulation)
    view_types = (
        ByPView,
        ByTrialsView,
        MapView,
        WholeView,
        LooksView,
        WhyView,
        SamplingView,
        DiscreteView,
        LengthView,
        SpreadView,
        SummaryView,
        CalculatorView,
    )
