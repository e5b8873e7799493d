"""Smooth a series with GOOFY-loess, and write it as CSV."""

import warnings
from argparse import ArgumentParser, Namespace

from propest.commands import arguments, output, pictures
from propest.smoothing.goofy.smooth import smooth


def add_arguments(parser: ArgumentParser) -> None:
    arguments.add_file_arguments(parser)
    parser.add_argument("--x", metavar="NAME", help="numbers, dates or durations; default: the row number")
    parser.add_argument("--y", metavar="NAME", required=True)
    parser.add_argument("--lower", type=float, help="what the curve cannot go below, such as 0")
    parser.add_argument("--upper", type=float, help="what the curve cannot go above")
    arguments.add_goofy_arguments(parser)
    pictures.add_flags(parser)


def run(options: Namespace) -> None:
    from propest import analyses

    pictures.check_flags(options)
    table = arguments.read_file(options)
    series = analyses.series(table, x=options.x or False, y=options.y)

    settings = arguments.goofy_arguments(options)
    with warnings.catch_warnings(action="ignore", category=UserWarning):  # The series' notes say the same.
        curve = smooth(series.y, series.places, bounds=(options.lower, options.upper), **settings)
    if options.plot:
        from propest.plots.tables import series_canvas

        pictures.save(options, series_canvas(series, curve))
    output.print_account(series)
    output.print_table(series.to_frame(curve))
