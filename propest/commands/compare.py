"""Compare methods on simulated histograms, and write the result as CSV or JSON."""

from argparse import ArgumentParser, Namespace

from propest.commands import arguments, output, pictures, studies
from propest.simulation.comparison import comparison_steps
from propest.simulation.study import Study


def add_arguments(parser: ArgumentParser) -> None:
    examples = "such as joint, auto, kde-sj or 'goofy(l_max=20,start=discrete)' (default: uniform-normal goofy)"
    parser.add_argument("--methods", nargs="+", default=["uniform-normal", "goofy"], metavar="METHOD", help=examples)
    arguments.add_confidence(parser)
    studies.add_study_arguments(parser, runs=1000, default_format="csv")
    pictures.add_flags(parser)


def run(options: Namespace) -> None:
    pictures.check_flags(options)
    study = Study.of(
        options.pdfs, options.trials, options.methods, options.runs, options.bins, options.seed, options.confidence
    )
    with studies.workers(options.scheduler) as executor, studies.resumable(options.out) as checkpoint:
        result = output.with_progress_bar(comparison_steps(study, executor, checkpoint))
        output.print_notes(result.notes)
        studies.write_result(result, options)
    pictures.save_result(result, options)
