"""What a visitor has marked on the plot."""

from dataclasses import dataclass
from typing import ClassVar

import param

from propest._core.checks import Floats
from propest.models.core.part import UNLINKED, Part

# Each has a colour of its own. One more pushes the oldest out.
MOST_PINS = 4
_MARKS = ("selected", "pins", "zoom")
_AXIS_MAKERS = ("view", "column", "holds", "frequency", "log", "x", "y", "points")


@dataclass(frozen=True, eq=False)
class Pin:
    """A kept curve. ``widths`` lets it be rescaled when the bins change."""

    label: str
    x: Floats
    y: Floats
    widths: Floats | None = None


class Marks(Part):
    column_settings = _MARKS
    passing = ("pins", "zoom")
    resets: ClassVar = {**dict.fromkeys(_AXIS_MAKERS, _MARKS), "pdf": ("pins",)}

    selected = param.Integer(
        None,
        bounds=(0, 10**8),
        label="Show the lines through",
        doc="A bin or point, counted from 0. A click on the plot chooses one too.",
    )
    pins: param.Parameter[tuple[Pin, ...]] = param.Parameter((), precedence=UNLINKED)
    zoom: param.Parameter[tuple[float, float] | None] = param.Parameter(precedence=UNLINKED)

    def keep(self, pin: Pin) -> None:
        self.pins = (*self.pins, pin)[-MOST_PINS:]

    def toggle(self, place: int) -> None:
        """Select this bin or point, or let go of it if it is selected."""
        self.selected = None if place == self.selected else place
