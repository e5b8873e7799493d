"""The ``propest`` command. Tables go to standard output; notes and progress go to standard error."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

import propest
from propest.commands import calibrate, compare, denoise, interval, optimize, smooth
from propest.errors import InputError


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="propest", description=propest.__doc__)
    parser.add_argument("--version", action="version", version=f"propest {propest.__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for command in (interval, denoise, smooth, optimize, compare, calibrate):
        name = command.__name__.rpartition(".")[2]
        subparser = commands.add_parser(name, help=command.__doc__, description=command.__doc__)
        command.add_arguments(subparser)
        subparser.set_defaults(run=command.run)
    options = parser.parse_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")  # A Windows pipe would refuse α or a column's name.
    try:
        options.run(options)
        sys.stdout.flush()
    except InputError as error:
        has_flag = error.argument in vars(options) and error.argument not in ("file", "successes", "trials")
        flag = f" (--{str(error.argument).replace('_', '-')})" if has_flag else ""
        print(f"propest: {error}{flag}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("propest: interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:  # The reader, such as head, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


if __name__ == "__main__":
    sys.exit(main())
