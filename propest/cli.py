"""The ``propest`` command. Tables go to standard output; notes and progress go to standard error."""

import argparse
import io
import os
import sys
from collections.abc import Sequence

import propest
from propest._core.errors import InputError
from propest._core.flags import Parser
from propest.commands import (
    calibrate,
    classify,
    compare,
    contrast,
    denoise,
    diagnostic,
    groups,
    interval,
    optimize,
    plan,
    roles,
    smooth,
)

COMMANDS = {
    "interval": interval,
    "contrast": contrast,
    "groups": groups,
    "diagnostic": diagnostic,
    "plan": plan,
    "denoise": denoise,
    "smooth": smooth,
    "classify": classify,
    "optimize": optimize,
    "compare": compare,
    "calibrate": calibrate,
}
# As argparse exits on a bad flag, and as a shell reports Ctrl-C.
_BAD_INPUT = 2
_INTERRUPTED = 130
# These are given by place in some command, so a message names no flag for them.
_POSITIONALS = ("file", "successes", "trials")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A Windows pipe would refuse α or a column's name, in the help too. Standard error escapes them by itself.
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    options = _parser().parse_args(arguments)
    try:
        options.run(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"propest: {_with_flag(error, options)}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        print("propest: interrupted.", file=sys.stderr)
        return _INTERRUPTED
    except BrokenPipeError:
        # The reader, such as head, has seen enough. Python flushes once more at exit, which must go nowhere.
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, sys.stdout.fileno())
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="propest", description=propest.__doc__)
    parser.add_argument("--version", action="version", version=f"propest {propest.__version__}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND", parser_class=Parser)
    for name, command in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=command.__doc__, description=command.__doc__)
        command.add_arguments(subparser)
        subparser.set_defaults(run=command.run)
    return parser


def _with_flag(error: InputError, options: argparse.Namespace) -> str:
    """The message, and the flag that it is about, if this command has one."""
    argument = error.argument or ""
    own_flag = argument if argument in options and argument not in _POSITIONALS else None
    flag = own_flag or (roles.flag_of(argument, options) if _reads_a_file(options) else None)
    return f"{error} (--{flag.replace('_', '-')})" if flag else str(error)


def _reads_a_file(options: argparse.Namespace) -> bool:
    return getattr(options, "trials", None) is None


if __name__ == "__main__":
    sys.exit(main())
