"""The De-noise page's model."""

from propest.models.core.model import Model
from propest.models.denoise.band import BandChoice
from propest.models.denoise.binning import Binning
from propest.models.denoise.data import Data, Simulation
from propest.models.denoise.first_link import DenoiseLink
from propest.models.denoise.groups import GroupsView
from propest.models.denoise.histogram import HistogramView
from propest.models.denoise.marks import Marks
from propest.models.denoise.series import SeriesView
from propest.models.denoise.sliders import Sliders


class DenoiseModel(Model):
    shared_types = (Data, Simulation, Binning, Sliders, BandChoice, Marks, DenoiseLink)
    view_types = (
        HistogramView,
        GroupsView,
        SeriesView,
    )
