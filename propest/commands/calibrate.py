"""Calibrate GOOFY-loess's band by simulation, and write it as JSON or CSV."""

from argparse import ArgumentParser, Namespace

from propest.commands import common, studies
from propest.io.export import to_csv
from propest.simulation.calibrate import calibration_steps, calibration_study
from propest.smoothing.goofy_histogram import Goofy


def add_arguments(parser: ArgumentParser) -> None:
    studies.add_study_arguments(parser, 10_000, "json")
    parser.add_argument("--start", metavar="METHOD", help="the estimator that GOOFY-loess starts from")
    common.add_goofy_arguments(parser)


def run(options: Namespace) -> None:
    choice = Goofy(options.start, **common.goofy_arguments(options))
    study = calibration_study(choice, options.pdfs, options.trials, options.runs, options.bins, options.seed)
    with studies.workers(options.scheduler) as executor, studies.resumable(options.out) as checkpoint:
        result = common.with_progress_bar(calibration_steps(study, executor, checkpoint))()
        common.print_notes([f"A0 = {result.a0:.4g} and B0 = {result.b0:.4g}."])
        common.write(result.to_json() if studies.wants_json(options) else to_csv(result.to_frame()), options.out)
