"""Calibrate GOOFY-loess's band by simulation, and write it as JSON or CSV."""

from argparse import ArgumentParser, Namespace

from propest.commands import arguments, output, pictures, studies
from propest.simulation.calibrate import calibration_steps, calibration_study
from propest.smoothing.bands.calibration import USUAL_TOLERANCE, checked_tolerance
from propest.smoothing.goofy_histogram import Goofy


def add_arguments(parser: ArgumentParser) -> None:
    studies.add_study_arguments(parser, runs=10_000, default_format="json")
    parser.add_argument("--start", metavar="METHOD", help="the estimator that GOOFY-loess starts from")
    parser.add_argument(
        "--tolerance", type=float, default=USUAL_TOLERANCE, help="higher gives a wider band; default: %(default)s"
    )
    arguments.add_goofy_arguments(parser)
    pictures.add_flags(parser)


def run(options: Namespace) -> None:
    pictures.check_flags(options)
    tolerance = checked_tolerance(options.tolerance)
    choice = Goofy(options.start, **arguments.goofy_arguments(options))
    study = calibration_study(choice, options.pdfs, options.trials, options.runs, options.bins, options.seed)
    with studies.workers(options.scheduler) as executor, studies.resumable(options.out) as checkpoint:
        fit = output.with_progress_bar(calibration_steps(study, executor, checkpoint, tolerance))
        result = fit()
        output.print_notes([f"A0 = {result.a0:.4g} and B0 = {result.b0:.4g}."])
        studies.write_result(result, options)
    pictures.save_result(result, options)
