"""The Compare page's model."""

from propest.models.compare.calibration import CalibrationView
from propest.models.compare.data_needed import DataNeededView
from propest.models.compare.runs import RunsView
from propest.models.compare.shared import Contest, OneShape, Simulation
from propest.models.compare.signal import SignalView
from propest.models.compare.table_s1 import TableS1View
from propest.models.compare.tuning import TuningView
from propest.models.core.model import Model


class CompareModel(Model):
    shared_types = (Simulation, Contest, OneShape)
    view_types = (
        SignalView,
        DataNeededView,
        RunsView,
        TableS1View,
        TuningView,
        CalibrationView,
    )
