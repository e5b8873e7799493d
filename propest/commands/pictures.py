"""The ``--plot`` flag that the commands share."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from propest._core.errors import InputError
from propest.commands import output
from propest.plots.paper.formats import FORMATS, TWO_COLUMNS, checked_width

if TYPE_CHECKING:
    from propest.plots.canvas import Canvas

_WEB_FORMATS = ("html", "htm")


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--plot", metavar="FILE", help="save the picture too, as .pdf, .svg, .png or .html")
    parser.add_argument("--plot-width", metavar="MM", help=f"of a .pdf, .svg or .png; default: {TWO_COLUMNS}")


def check_flags(options: Namespace) -> None:
    """Refuse before the work, not after it."""
    if options.plot and _format(options) not in (*FORMATS, *_WEB_FORMATS):
        raise InputError(f"The picture's name must end in .pdf, .svg, .png or .html; got {options.plot!r}.", "plot")
    output.check_writable(options.plot or None, "plot")
    if options.plot_width is None:
        return
    if _format(options) not in FORMATS:
        raise InputError("A width is for a --plot that ends in .pdf, .svg or .png.", "plot_width")
    checked_width(options.plot_width, "plot_width")


def _format(options: Namespace) -> str:
    return (options.plot or "").lower().rpartition(".")[2]


def save_result(result: object, options: Namespace, x_label: str = "") -> None:
    """What its ``.plot()`` shows, if a picture was asked for."""
    if not options.plot:
        return
    from propest.plots.results import canvas_of

    canvas = canvas_of(result)
    if x_label:
        canvas.label_axes(x_label)
    save(options, canvas)


def save(options: Namespace, *canvases: "Canvas") -> None:
    """One above another."""
    from propest.plots.saved import picture_file

    content = picture_file(canvases, _format(options), checked_width(options.plot_width or TWO_COLUMNS))
    try:
        Path(options.plot).write_bytes(content)
    except OSError as error:
        raise InputError(f"Cannot write {options.plot}: {error.strerror}.", "plot") from None
