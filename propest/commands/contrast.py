"""Compare two proportions, of independent groups or of pairs, from four counts or from a file."""

from argparse import ArgumentParser, Namespace

from propest import analyses
from propest._core.errors import InputError
from propest._core.labels import listed
from propest.analyses.answers.contrasts import contrast_frame, contrasts_of
from propest.analyses.answers.sentences import disagreement
from propest.commands import arguments, output, pictures, roles
from propest.contrasts.registry import DEFAULT, MEASURES
from propest.contrasts.result import Contrast

_USAGE = "Give one file, or four counts: n1 N1 n2 N2, or with --paired both, only first, only second and neither"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "data",
        nargs="+",
        metavar="COUNT|FILE",
        help="n1 N1 n2 N2; with --paired: both, only first, only second, neither; or a file; - reads standard input",
    )
    parser.add_argument("--paired", action="store_true", help="the same cases, or matched pairs, are measured twice")
    parser.add_argument("--groups", nargs=2, metavar=("FIRST", "SECOND"), help="which two groups, and in which order")
    parser.add_argument("--measure", metavar="|".join(MEASURES), help="default: a row for each")
    parser.add_argument("--method", help=f"default: {DEFAULT}, or the design's own; all gives a row for each")
    arguments.add_planned(parser)
    arguments.add_confidence(parser)
    arguments.add_alternative(parser)
    roles.add_role_flags(parser)
    pictures.add_flags(parser)


def run(options: Namespace) -> None:
    pictures.check_flags(options)
    options.method = arguments.method_with_planned(options)
    how = {name: getattr(options, name) for name in ("measure", "method", "confidence", "alternative")}
    if options.method is None and (options.paired or len(options.data) > 1):
        how["method"] = DEFAULT
    if len(options.data) > 1:
        results = contrasts_of(_typed(options), options.paired, **how)
        output.print_notes([*(note for result in results for note in result.notes), *disagreement(results)])
        _plot(results, options)
        output.print_table(contrast_frame(results))
        return
    tally = _count_file(options)
    found = analyses.pairs(tally, **how) if options.paired else analyses.two_groups(tally, groups=options.groups, **how)
    output.print_account(found)
    output.print_notes([found.sentence])
    _plot(found.results, options, found.plain)
    output.print_table(found.to_frame())


def _plot(results: tuple[Contrast, ...], options: Namespace, plain: tuple[Contrast, ...] = ()) -> None:
    """A panel for each measure."""
    if not options.plot:
        return
    from propest.plots.adjusted_forest import adjusted_canvas
    from propest.plots.contrast_layers import contrast_canvas

    if plain:
        pictures.save(options, *map(adjusted_canvas, results, plain))
        return
    by_measure = ([each for each in results if each.measure == measure] for measure in MEASURES)
    pictures.save(options, *(contrast_canvas(*rows) for rows in by_measure if rows))


def _typed(options: Namespace) -> tuple[float, float, float, float]:
    try:
        a, b, c, d = (float(word) for word in options.data)
    except ValueError:
        raise InputError(f"{_USAGE}; got {' '.join(options.data)}.") from None
    roles.refuse_file_flags(options, "counts", "groups")
    return a, b, c, d


def _count_file(options: Namespace) -> analyses.Tally:
    if options.paired and (options.group_column or options.groups):
        raise InputError("--by and --groups are for independent groups. Pairs need --column and --second.")
    if options.second_column and not options.paired:
        raise InputError("--second is for pairs, so it needs --paired.")
    options.file = options.data[0]
    tally = roles.count_file(options, **{"second" if options.paired else "group": True})
    if tally.success_basis == "first":
        raise InputError(f"Say what counts as a success: {listed(tally.answers)}.", "success")
    groups = tally.tabulation.groups
    if not (options.paired or options.groups) and len(groups) != 2:
        raise InputError(f"Choose two different groups from: {listed(groups)}.", "groups")
    return tally
