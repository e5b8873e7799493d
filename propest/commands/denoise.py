"""De-noise the histogram of one column, and write it as CSV."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from propest._core.errors import InputError
from propest._core.notes import prefixed
from propest.commands import arguments, output, pictures
from propest.smoothing.bands.calibration import Calibration
from propest.smoothing.denoise import denoise
from propest.smoothing.denoised import Denoised
from propest.smoothing.goofy_histogram import BANDS, Goofy
from propest.smoothing.peaks.find import peaks
from propest.smoothing.registry import DENOISERS

if TYPE_CHECKING:
    import pandas as pd

    from propest.analyses import Binned
    from propest.io.table import Table


def add_arguments(parser: ArgumentParser) -> None:
    arguments.add_file_arguments(parser)
    parser.add_argument("--column", metavar="NAME", help="needed if several columns hold numbers")
    parser.add_argument("--counts", action="store_true", help="the column holds bin counts, not observations")
    parser.add_argument(
        "--frequency", metavar="NAME", help="the column that says how many cases each row stands for; '' for none"
    )
    parser.add_argument("--bins", type=int, help="default: 100, or fewer for rounded data")
    parser.add_argument("--lower", type=_bound, help="the lowest edge, such as a natural bound of 0, or 2021-03-01")
    parser.add_argument("--upper", type=_bound, help="the highest edge")
    parser.add_argument("--log", action="store_true", help="bin on a logarithmic axis")
    parser.add_argument("--method", metavar="|".join(DENOISERS), help="default: auto, or goofy if it has options")
    parser.add_argument("--band", metavar="|".join([*BANDS, "FILE.json"]), help="GOOFY-loess's band, or a calibration")
    parser.add_argument("--simultaneous", action="store_true", help="a band that holds the whole curve at once")
    parser.add_argument("--summary", action="store_true", help="write the mean and quantiles instead of the bins")
    parser.add_argument(
        "--weigh", action="store_true", help="write the file's rows, with weights that discount outliers"
    )
    parser.add_argument(
        "--idealize", action="store_true", help="write the file's rows, with values moved onto the curve"
    )
    parser.add_argument("--peaks", action="store_true", help="write the supported peaks instead of the bins")
    parser.add_argument("--by", metavar="NAME", help="the column of each row's group, for a curve for each")
    parser.add_argument(
        "--groups", nargs=2, metavar=("FIRST", "SECOND"), help="which two to compare; default: the largest"
    )
    arguments.add_confidence(parser)
    parser.add_argument("--start", metavar="METHOD", help="the estimator that GOOFY-loess starts from")
    pictures.add_flags(parser)
    arguments.add_goofy_arguments(parser)


def _bound(text: str) -> float | str:
    """What is no number may be a date or a duration, which only the column can tell."""
    try:
        return float(text)
    except ValueError:
        return text


def run(options: Namespace) -> None:
    _check_flags(options)
    table = arguments.read_file(options)
    if options.by:
        _run_groups(table, options)
        return
    binned = _read_histogram(table, options)
    if options.peaks:
        found = peaks(binned.histogram, options.confidence)
        pictures.save_result(found, options, binned.column)
        output.print_account(replace(binned, notes=(found.describe(), *binned.notes, *found.notes)))
        output.print_table(found.to_frame())
        return
    goofy_options = _goofy_options(options)
    method = options.method or ("goofy" if goofy_options else "auto")
    result = denoise(binned.histogram, method, options.confidence, simultaneous=options.simultaneous, **goofy_options)
    pictures.save_result(result, options, binned.column)
    output.print_account(replace(binned, notes=result.notes))
    if options.summary:
        output.print_table(_summary(binned, result, options.weigh))
    elif options.weigh or options.idealize:
        output.print_table(_own_rows(table, binned, result, options))
    else:
        output.print_table(result.to_frame())


def _run_groups(table: "Table", options: Namespace) -> None:
    import pandas as pd

    from propest import analyses
    from propest.analyses.measurements.groups import named_pair

    found = analyses.histograms_by_group(
        table,
        group=options.by,
        method=options.method or "auto",
        confidence=options.confidence,
        **_binning(table, options),
    )
    groups = found.groups
    pair = named_pair(groups, *options.groups or ("", "")) or ()
    notes = [groups.describe(*pair), *found.notes]
    for label, curve in groups.curves.items():
        notes += prefixed(f"{label}: ", curve.notes)
    if options.peaks:
        frames = []
        for label, each in groups.peaks().items():
            notes += prefixed(f"{label}: ", [each.describe(), *each.notes])
            frames.append(each.to_frame())
        written = pd.concat(frames, keys=list(groups.curves), names=["group"]).reset_index("group")
    else:
        written = groups.summary(*pair) if options.summary else groups.to_frame()
    pictures.save_result(groups, options, found.column)
    output.print_account(replace(found, notes=tuple(notes)))
    output.print_table(written)


def _summary(binned: "Binned", result: Denoised, with_robust_mean: bool) -> "pd.DataFrame":
    import pandas as pd

    if not with_robust_mean:
        return result.summary()
    weighed = result.weights(binned.values)
    output.print_notes(weighed.notes)
    return pd.concat([result.summary(), weighed.summary()])


def _own_rows(table: "Table", binned: "Binned", result: Denoised, options: Namespace) -> "pd.DataFrame":
    values = binned.values
    added = {}
    if options.weigh:
        weighed = result.weights(values)
        output.print_notes([f"The robust mean is {weighed.mean_in_words()}.", *weighed.notes])
        added["weight"] = weighed.weights
    if options.idealize:
        added["idealized"] = result.idealize(values)
    output.print_notes(note for note in table.all_notes() if note not in result.notes)
    return binned.rows_with(**added)


def _check_flags(options: Namespace) -> None:
    pictures.check_flags(options)
    if options.counts and (options.weigh or options.idealize):
        raise InputError("--weigh and --idealize are for observations; ready-made counts have no single values.")
    if options.frequency and (options.counts or options.weigh or options.idealize):
        raise InputError("--frequency cannot go with --counts, --weigh or --idealize, which take each row as it is.")
    if options.summary and options.idealize:
        raise InputError("--idealize writes the file's rows, and --summary a table of its own. Choose one.")
    if options.peaks and (options.summary or options.weigh or options.idealize):
        raise InputError("--peaks writes a table of its own, so it cannot go with --summary, --weigh or --idealize.")
    if options.groups and not options.by:
        raise InputError("--groups chooses among the groups of a column. Name that column with --by.")
    if options.by and (options.counts or options.weigh or options.idealize):
        raise InputError("--by cannot go with --counts, --weigh or --idealize.")
    if (options.by or options.peaks) and (options.simultaneous or _goofy_options(options)):
        raise InputError(
            "--simultaneous and GOOFY-loess's options shape one curve, so they cannot go with --by or --peaks."
        )
    sets_bins = any(value is not None for value in (options.bins, options.lower, options.upper))
    if options.counts and (sets_bins or options.log):
        raise InputError("--bins, --lower, --upper and --log are for observations; ready-made counts have their bins.")


def _read_histogram(table: "Table", options: Namespace) -> "Binned":
    from propest import analyses

    return analyses.histogram(table, counts=options.counts, **_binning(table, options))


def _binning(table: "Table", options: Namespace) -> dict[str, Any]:
    """The columns and the bins that were asked for, as keyword arguments."""
    from propest.analyses.measurements.columns import OptionalRole, require_no_doubt

    is_row_by_row = options.frequency == "" or options.weigh or options.idealize
    frequency: OptionalRole = False if is_row_by_row else options.frequency
    if options.column is None:
        require_no_doubt(table, options.counts, frequency)
    bounds = options.lower, options.upper
    return {
        "column": options.column,
        "frequency": frequency,
        "bins": options.bins,
        "bounds": bounds,
        "log": options.log,
    }


def _goofy_options(options: Namespace) -> dict[str, Any]:
    """The options of GOOFY-loess that were given, checked, as keyword arguments."""
    band = options.band
    if band is not None and band.lower().endswith(".json"):
        band = Calibration.load(band)
    return Goofy(options.start, band=band, **arguments.goofy_arguments(options)).given
