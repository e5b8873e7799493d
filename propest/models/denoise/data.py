"""Where the De-noise page's data come from: a table, or a simulation whose truth is known."""

import param

from propest.models.core import settings
from propest.models.core.loading import OWN_SOURCES
from propest.models.core.part import Part, Values
from propest.models.core.table_source import TableSource, example_sources, source_choice
from propest.models.denoise.band import ONE_BAND
from propest.models.denoise.sliders import Sliders
from propest.simulation.pdfs import PDFS

SIMULATED = "pdf"

_EXAMPLES = example_sources("penguins", "sunspots", "nile")
_PDFS = {name: name for name in PDFS} | {"any beta(α, β)": "beta"}
# With no known truth, the automatic curve is a second opinion, and the band must hold at tuned settings.
_FOR_OWN_DATA: Values = {"curves": "both", "band": "bootstrap"}
_FOR_SIMULATION: Values = {"curves": "both", "band": ONE_BAND}
AS_IN_THE_PAPER: Values = {"curves": "goofy", "band": "calibrated"}
# A simulated sample has no groups.
_GROUPED_EXAMPLE = "penguins"


class Data(TableSource):
    source = source_choice({"Simulated, with known truth": SIMULATED} | OWN_SOURCES | _EXAMPLES)

    @property
    def is_simulated(self) -> bool:
        return self.source == SIMULATED

    def implied(self, values: Values) -> Values:
        implied: Values = {"source": _GROUPED_EXAMPLE} if values.get("view") == "groups" else {}
        if (implied | values).get("source", SIMULATED) != SIMULATED:
            implied |= _FOR_OWN_DATA
        elif values.keys() - {"view"} and "tuned_simulation" not in values:
            implied |= AS_IN_THE_PAPER | {"tuned_simulation": False}  # As such a link has always opened.
        return implied

    def along_with(self, name: str, value: object) -> Values:
        """Other data start from their own defaults, unless a link has stated the settings for them."""
        if (name, value) == ("view", "groups") and self.is_simulated:
            return self.model.following("source", _GROUPED_EXAMPLE)
        values = super().along_with(name, value)
        if self.brings_other_data(name) and self.model.part(Sliders).tuned:
            if self.model.view == "histogram":
                values["suggested"] = True
            if (value == SIMULATED) != self.is_simulated:
                values |= self._swapped_defaults()
        return values

    def _swapped_defaults(self) -> Values:
        """The other kind of data's defaults, for the settings that the visitor has left alone."""
        if self.is_simulated:
            usual, new = [_FOR_SIMULATION, AS_IN_THE_PAPER], _FOR_OWN_DATA
        else:
            usual, new = [_FOR_OWN_DATA], _FOR_SIMULATION
        return {name: new[name] for name in new if any(getattr(self.model, name) == old[name] for old in usual)}

    def unused(self) -> set[str]:
        if self.is_simulated:
            return super().unused() | {"column", "holds", "frequency", "by", "log", "x", "y", "tuned"}
        return super().unused() | {"tuned_simulation"}


def _beta_shape(default: float, label: str) -> param.Number[float]:
    doc = "The beta distribution's mean is α/(α + β). Larger values make it narrower."
    return param.Number(default, bounds=(0.001, 10**6), softbounds=(0.5, 30), step=0.5, label=label, doc=doc)


class Simulation(Part):
    """A sample from a trial pdf, or a noisy sawtooth."""

    pdf = settings.choice(_PDFS, "True shape", "The distribution that the sample is drawn from.", default="beta(3,15)")
    beta_a = _beta_shape(2.0, "First shape number α")
    beta_b = _beta_shape(5.0, "Second shape number β")
    trials = settings.trials(200, "Sample size N", "How many observations are drawn.", top=100_000)
    seed = settings.seed()
    points = param.Integer(
        400, bounds=(20, 10**6), softbounds=(20, 100_000), label="Number of points", doc="The sawtooth's length."
    )
    noise = param.Number(
        0.1,
        bounds=(0, 100),
        softbounds=(0, 0.5),
        step=0.01,
        label="Noise level σ",
        doc="Its standard deviation. A tooth is 1 high.",
    )

    @property
    def subject(self) -> tuple[str, str]:
        """It changes when the page turns to other data, and not when they are only drawn again."""
        return self.model.part(Data).source, self.pdf

    def new_sample(self) -> None:
        self.seed = settings.next_seed(self.seed)

    def unused(self) -> set[str]:
        if not self.model.part(Data).is_simulated:
            return set(self.param)
        return set() if self.pdf == "beta" else {"beta_a", "beta_b"}
