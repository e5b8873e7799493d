"""Find the sample size for a wanted width, one-sided bound or power."""

from argparse import ArgumentParser, Namespace

from propest.commands import arguments, output, pictures
from propest.contrasts.planning.sample_size import sample_size
from propest.contrasts.registry import ALTERNATIVES, MEASURES

_SETTINGS = (
    *("width", "bound", "power", "p", "p2", "assurance", "margin", "failures"),
    *("allocation", "measure", "method", "confidence", "alternative"),
)
_COLUMNS = (
    *("goal", "target", "trials", "trials2", "achieved"),
    *("first", "checked_to", "method", "confidence", "assurance"),
)


def add_arguments(parser: ArgumentParser) -> None:
    goal = parser.add_mutually_exclusive_group(required=True)
    goal.add_argument("--width", type=float, help="the expected width: 0.06 for a margin of ±3 points")
    goal.add_argument("--bound", type=float, help="the upper bound on a failure rate")
    goal.add_argument("--power", type=float, help="the chance of telling --p from --p2, such as 0.8")
    parser.add_argument("--p", type=float, help="the guessed proportion (default for a width: 0.5)")
    parser.add_argument("--p2", type=float, help="the guessed proportion of group 2; a width is then the difference's")
    parser.add_argument("--assurance", type=float, help="the chance that --width is met, such as 0.9")
    parser.add_argument(
        "--margin",
        type=float,
        help="the non-inferiority margin for --power: 0.1 for a difference of 10 points, or a ratio such as 0.8; "
        "add --alternative greater if higher is better, or less if lower is",
    )
    parser.add_argument("--failures", type=int, default=0, help="how many a bound allows (default: %(default)s)")
    parser.add_argument("--allocation", type=float, default=1.0, help="N2/N1 (default: %(default)s)")
    parser.add_argument("--measure", choices=MEASURES, default="difference")
    parser.add_argument(
        "--method", help="default: wilson for a width, clopper-pearson for a bound, scas for two groups"
    )
    parser.add_argument("--alternative", choices=ALTERNATIVES, default="two-sided", help="the sides of the test")
    arguments.add_confidence(parser)
    parser.add_argument("--curve", action="store_true", help="write the figure at every N that was computed")
    arguments.add_out(parser, "FILE.csv")
    pictures.add_flags(parser)


def run(options: Namespace) -> None:
    import pandas as pd

    pictures.check_flags(options)
    output.check_writable(options.out)
    plan = sample_size(**{name: getattr(options, name) for name in _SETTINGS})
    output.print_notes([plan.sentence, *plan.notes])
    summary = pd.DataFrame([{name: getattr(plan, name) for name in _COLUMNS}])
    output.print_table(plan.to_frame() if options.curve else summary, options.out)
    pictures.save_result(plan, options)
