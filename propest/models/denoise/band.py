"""How a curve's uncertainty is drawn."""

import param

from propest.models.core import settings
from propest.models.core.part import UNLINKED, Part, Values
from propest.smoothing.bands.calibration import Calibration

# The value of the ``band`` setting that leaves the sliders' curve bare while the automatic one is drawn.
ONE_BAND = "automatic"
_BANDS = {
    "Paper's formula, recalibrated": "calibrated",
    "Paper's formula, as published": "published",
    "Paper's formula, your calibration": "own",
    "Bootstrap (resampling)": "bootstrap",
    "None beside the automatic curve's": ONE_BAND,
}


class BandChoice(Part):
    confidence = settings.confidence()
    band = settings.choice(
        _BANDS,
        label="Band of the sliders' curve",
        doc="The bootstrap holds at any settings, and the paper's formula (its Equation 10) only at those that it "
        "was calibrated for. For unequal bins, the bootstrap replaces the recalibrated band.",
        default=ONE_BAND,
    )
    calibration: param.Parameter[Calibration | None] = param.Parameter(precedence=UNLINKED, label="Calibration")
    simultaneous = param.Boolean(False, label="Simultaneous band", doc="Holds the whole curve at once, by bootstrap.")

    def along_with(self, name: str, value: object) -> Values:
        return {"band": "own", "simultaneous": False} if name == "calibration" else {}
