"""The Compare page's model."""

from typing import Any

import param

from propest._core import limits
from propest.models.compare import details, studies
from propest.models.core import settings
from propest.models.core.model import Model
from propest.models.core.output import Output
from propest.models.core.setting_text import to_text
from propest.simulation.contestants import CONTESTANTS
from propest.simulation.pdfs import PAPER_PDFS, PDFS
from propest.smoothing.bands.calibration import USUAL_TOLERANCE
from propest.smoothing.goofy.settings import usual_l_min

_METHODS = {each.label: name for name, each in CONTESTANTS.items()}
_PDFS = {name: name for name in PDFS}


class CompareModel(Model):
    """Methods set against each other on simulated histograms. Each kind of study has an output of its own."""

    view = settings.choice(
        {
            "Signal to noise, S/N": "sn",
            "Data needed, N_eq/N": "neq",
            "Runs and bands": "runs",
            "The paper's results, Table S1": "table",
            "Tuning map": "tuning",
            "Band calibration": "calibration",
        }
    )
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
        objects=_METHODS,
        label="Methods",
        doc="GOOFY-loess is the paper's smoother, KDE a kernel density estimate, and Raw is unsmoothed.",
    )
    more_methods = param.String(label="More methods", doc="Such as goofy(l_max=20,w_t=1,start=discrete).")
    pdf = settings.choice(_PDFS, label="True shape", doc="What the samples are drawn from.")
    paper_pdf = settings.choice({name: name for name in PAPER_PDFS}, label="True shape", doc="One of the paper's six.")
    trials = settings.trials(200, "Sample size N", "The observations in each histogram.", top=20_000)
    method = settings.choice(_METHODS, default="goofy", label="Method", doc="What estimates the proportions.")
    start = settings.start()
    tolerance = param.Number(
        USUAL_TOLERANCE,
        bounds=(0.5, 1),
        inclusive_bounds=(True, False),
        softbounds=(0.5, 0.995),
        step=0.005,
        label="Tolerance",
        doc="A higher one gives a wider band, which is less often too narrow.",
    )
    cycles = settings.cycles()
    runs = param.Integer(
        128, bounds=(1, limits.RUNS), softbounds=(10, 10_000), label="Runs", doc="Histograms for each shape and size."
    )
    bins = settings.histogram_bins()
    confidence = settings.confidence()
    seed = settings.seed()

    def __init__(self, **given: Any) -> None:
        super().__init__(**given)
        self.comparison = Output(self, studies.comparison)
        self.table_s1 = Output(self, studies.table_s1)
        self.cell = Output(self, details.one_cell)
        self.settings_map = Output(self, details.settings_map)
        self.calibration = Output(self, details.calibration)

    def open_settings(self, l_max: float, w_t: float) -> None:
        """Send the nearest cell's settings to the De-noise page."""
        grid = self.settings_map.result
        if grid is None:
            return
        row, column = grid.nearest(l_max, w_t)
        longest_window = int(grid.x[column])
        link = {
            "page": "denoise",
            "view": "histogram",
            "source": "pdf",
            "curves": "goofy",
            "low": None,
            "high": None,
            "pdf": self.pdf,
            "trials": self.trials,
            "bins": self.bins,
            "cycles": self.cycles,
            "l_min": usual_l_min(longest_window),
            "l_max": longest_window,
            "w_t": grid.y[row],
        }
        self.follow_link({name: to_text(value) for name, value in link.items()})
