"""The files and widths that a figure comes in."""

from propest._core.errors import InputError

FORMATS = ("pdf", "svg", "png")
# In millimetres, as most journals ask.
ONE_COLUMN = 85
TWO_COLUMNS = 174
# The type keeps its size, so a narrower figure has no room for data, and a wider one is a poster.
NARROWEST = 60
WIDEST = 400


def checked_width(typed: str | float, argument: str | None = None) -> float:
    """In millimetres."""
    try:
        width = float(str(typed).lower().strip().removesuffix("mm").replace(",", "."))
    except ValueError:
        width = float("nan")
    if not NARROWEST <= width <= WIDEST:
        raise InputError(f"The width must be from {NARROWEST} to {WIDEST} mm; got {typed!r}.", argument)
    return width
