"""The flags that give a table's columns their roles, for the commands that count answers."""

import shlex
from argparse import ArgumentParser, Namespace
from collections.abc import Collection
from dataclasses import fields, replace
from typing import Any

from propest import analyses
from propest._core.errors import InputError
from propest._core.labels import listed
from propest.analyses.answers.noticing import Assigned, notice_design
from propest.analyses.answers.roles import COLUMN_ROLES, WIDE, Roles
from propest.commands import arguments
from propest.io.options import ReadOptions

# A role that is not listed has a flag of its own name.
FLAG_OF_ROLE = {"answer": "column", "group": "by"}
_NONE = "none"
_SWITCH = {"on": True, "off": False}
_OTHER_FLAGS = ("wide", "success", "leave_out", "merge", "split", "blanks")


def add_role_flags(parser: ArgumentParser, without: Collection[str] = ()) -> None:
    about = f"A role that is not given is proposed, and the notes say so. The name {_NONE} leaves it without a column."
    group = parser.add_argument_group("what is counted in a file", about)
    for name, role in COLUMN_ROLES.items():
        if name not in without:
            group.add_argument(f"--{_flag(name)}", dest=_destination(name), metavar="NAME", help=role.help)
    group.add_argument("--wide", nargs="+", metavar="NAME", help=WIDE.help)
    group.add_argument("--success", action="append", metavar="LABEL", help="What counts as one. It may be repeated.")
    group.add_argument("--leave-out", action="append", metavar="LABEL", help="An answer or a group not to count.")
    group.add_argument("--merge", action="store_true", help="Count labels that look alike as one.")
    group.add_argument("--split", choices=_SWITCH, help="Whether a cell such as 'Bus, Train' holds several choices.")
    group.add_argument("--blanks", choices=_SWITCH, help="Whether an empty cell is an answer, as with tick boxes.")
    arguments.add_reading_flags(parser)


def _flag(role: str) -> str:
    return FLAG_OF_ROLE.get(role, role)


def _destination(role: str) -> str:
    """Apart from a command's other arguments, such as its typed ``trials``."""
    return f"{role}_column"


def flag_of(argument: str, options: Namespace) -> str | None:
    """The flag that gives this role, if the command has one."""
    return _flag(argument) if _destination(argument) in options else None


def refuse_file_flags(options: Namespace, given: str, *own_flags: str) -> None:
    flags = {_destination(role): _flag(role) for role in COLUMN_ROLES}
    flags |= {name: name for name in (*_OTHER_FLAGS, *own_flags, *(option.name for option in fields(ReadOptions)))}
    for name, flag in flags.items():
        value = getattr(options, name, None)
        if value is not None and value is not False and value != []:
            raise InputError(f"--{flag.replace('_', '-')} is for a file, but {given} were given.")


def count_file(options: Namespace, **otherwise: bool) -> analyses.Tally:
    """``otherwise`` has the roles that no flag gives. A script cannot see a guess, so a doubtful one is refused."""
    table = arguments.read_file(options)

    def column(name: str) -> str | bool:
        return False if name.lower() == _NONE and table.heading(name) not in table.columns else name

    named = {role: getattr(options, _destination(role), None) for role in COLUMN_ROLES}
    given: dict[str, Any] = otherwise | {role: column(name) for role, name in named.items() if name}
    if options.wide:
        given["wide"] = column(options.wide[0]) and options.wide
    roles = Roles(
        **given,
        success=options.success,
        leave_out=options.leave_out,
        merge=options.merge,
        split=_SWITCH.get(options.split),
        blanks=_SWITCH.get(options.blanks),
    )
    proposal = analyses.propose_roles(table, roles)
    for role in proposal.doubts:
        raise InputError(
            f"Name the column of {COLUMN_ROLES[role].label.lower()}. The likeliest is "
            f"{proposal.roles.column(role)!r}, and the columns are: {listed(list(table.columns))}.",
            role,
        )
    tally = analyses.tally(table, roles)
    suspicion = notice_design(table, tally.roles, roles)
    return replace(tally, notes=suspicion.among(tally.notes, _as_flags)) if suspicion else tally


def _as_flags(roles: Assigned) -> str:
    return "add " + " ".join(f"--{_flag(role)} {shlex.quote(str(name or _NONE))}" for role, name in roles.items())
