"""Compare methods on simulated histograms, and write the result as CSV or JSON."""

from argparse import ArgumentParser, Namespace

from propest.commands import common, studies
from propest.io.export import to_csv
from propest.simulation.comparison import comparison_steps
from propest.simulation.study import Study


def add_arguments(parser: ArgumentParser) -> None:
    examples = "such as joint, auto, kde-sj or 'goofy(l_max=20,start=discrete)' (default: uniform-normal goofy)"
    parser.add_argument("--methods", nargs="+", default=["uniform-normal", "goofy"], metavar="METHOD", help=examples)
    common.add_confidence(parser)
    studies.add_study_arguments(parser, 1000, "csv")


def run(options: Namespace) -> None:
    names = ("pdfs", "trials", "methods", "runs", "bins", "seed", "confidence")
    study = Study.of(*(getattr(options, name) for name in names))
    with studies.workers(options.scheduler) as executor, studies.resumable(options.out) as checkpoint:
        result = common.with_progress_bar(comparison_steps(study, executor, checkpoint))
        common.print_notes(result.notes)
        common.write(result.to_json() if studies.wants_json(options) else to_csv(result.to_frame()), options.out)
