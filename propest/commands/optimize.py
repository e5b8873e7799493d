"""Find the prior α₀ that matches coverage at each N, and write the curve as CSV."""

from argparse import ArgumentParser, Namespace

from propest.binomial.posterior import POSTERIORS
from propest.commands import arguments, output, pictures
from propest.prior.fit import OPTIMIZERS
from propest.prior.objective import GRIDS
from propest.prior_curves.curve import SMOOTHINGS, curve_steps


def add_arguments(parser: ArgumentParser) -> None:
    trials_help = "sample sizes; one number stands for 1 up to it (default: 2000)"
    parser.add_argument("--trials", type=int, nargs="+", default=[2000], metavar="N", help=trials_help)
    arguments.add_confidence(parser)
    parser.add_argument("--posterior", choices=POSTERIORS, default="normal")
    parser.add_argument("--bins", type=int, default=2, help="default: %(default)s")
    parser.add_argument("--optimizer", choices=OPTIMIZERS, default="global")
    parser.add_argument("--rounds", type=int, help="default: 1, or 3 for newton")
    parser.add_argument("--smoothing", choices=SMOOTHINGS, help="default: fit, or goofy for the beta posterior")
    parser.add_argument("--grid", choices=GRIDS, default="exact")
    arguments.add_out(parser, "FILE.csv")
    pictures.add_flags(parser)


def run(options: Namespace) -> None:
    pictures.check_flags(options)
    output.check_writable(options.out)
    trials = options.trials[0] if len(options.trials) == 1 else options.trials
    steps = curve_steps(
        trials,
        confidence=options.confidence,
        posterior=options.posterior,
        bins=options.bins,
        optimizer=options.optimizer,
        rounds=options.rounds,
        smoothing=options.smoothing,
        grid=options.grid,
    )
    curve = output.with_progress_bar(steps)
    output.print_notes(curve.notes)
    if curve.fits:
        output.print_notes([f"The fit exp(kN/(N + B0)) has k = {curve.k:.4f} and B0 = {curve.b0:.3f}."])
    output.print_table(curve.to_frame(), options.out)
    pictures.save_result(curve, options)
