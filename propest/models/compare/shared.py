"""The settings that several of the Compare page's views follow."""

from typing import ClassVar

import param

from propest._core import limits
from propest.models.compare.studies import (
    StudyReport,
    chosen_study,
    comparison,
    work_of,
)
from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.part import Part
from propest.simulation.contestants import CONTESTANTS
from propest.simulation.pdfs import PDFS

METHODS = {each.label: name for name, each in CONTESTANTS.items()}
_PDFS = {name: name for name in PDFS}


class Simulation(Part):
    runs = param.Integer(
        128,
        bounds=(1, limits.RUNS),
        softbounds=(10, 10_000),
        label="Simulated histograms",
        doc="The runs for each shape and size.",
    )
    bins = settings.histogram_bins()
    confidence = settings.confidence()
    seed = settings.seed()


class Contest(Part):
    """The visitor's own study, of every chosen method on every chosen shape and size."""

    settings_for: ClassVar = {"method": ("more_methods",), "pdf": ("more_pdfs",), "trials": ("sizes",)}

    pdfs: param.Parameter[list[str]] = param.ListSelector(
        ["normal", "sawtooth", "bimodal"], objects=_PDFS, label="True shapes", doc="What the samples are drawn from."
    )
    more_pdfs = param.String(
        label="More shapes",
        doc="Such as beta(2,5) or mixture(1,0,1;0.5,3,0.4), with each part's weight, mean and standard deviation.",
    )
    sizes = param.String("40 200 800 3200", label="Sample sizes N", doc="With spaces between them.")
    methods: param.Parameter[list[str]] = param.ListSelector(
        ["goofy", "kde-sj", "uniform-normal"],
        objects=METHODS,
        label="Methods",
        doc="GOOFY-loess is the paper's smoother, KDE a kernel density estimate, and Raw is unsmoothed.",
    )
    more_methods = param.String(label="More methods", doc="Such as goofy(l_max=20,w_t=1,start=discrete).")

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        self.chosen_study = Output(model, chosen_study)
        self.comparison: Output[StudyReport] = Output(model, comparison, lambda chosen_study: work_of(chosen_study))


class OneShape(Part):
    pdf = settings.choice(_PDFS, label="True shape", doc="What the samples are drawn from.")
    trials = settings.trials(200, "Sample size N", "The observations in each histogram.", top=20_000)
