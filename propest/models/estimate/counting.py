"""From the settings that give a table's columns their roles, to its counts.

An empty setting leaves its role to be proposed, and `NONE` leaves it without a column.
"""

from collections.abc import Hashable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace

from propest import analyses
from propest._core.errors import InputError
from propest.analyses import Roles, Tally
from propest.analyses.answers.boxes import box_families
from propest.analyses.answers.diagnostic import with_test_and_truth
from propest.analyses.answers.noticing import Remedy, notice_design
from propest.analyses.answers.roles import COLUMN_ROLES, DESIGN_ROLES
from propest.models.core.loading import Loaded

NONE = "(none)"
EVERYONE = "(all together)"
# More rows than this are measurements or names, and would swamp the selectors and the plot.
MOST_LABELS = 2000

# Links have these names. Any other role's setting is named after it.
_OLDER_SETTINGS = {"answer": "column", "group": "by", "counts": "count_column"}
SETTING_OF_ROLE = {role: _OLDER_SETTINGS.get(role, f"{role}_column") for role in COLUMN_ROLES}
DESIGN_SETTINGS = tuple(SETTING_OF_ROLE[role] for role in DESIGN_ROLES)
ROLE_SETTINGS = (*SETTING_OF_ROLE.values(), "wide", "success", "leave_out", "merge", "split", "blanks")
_SWITCH = {"auto": None, "on": True, "off": False}

# With these, the election survey opens on a small group, where the methods differ.
_EXAMPLE = "election"
_EXAMPLE_ROLES = Roles(answer="vote", group="party", success=["Clinton"])
_EXAMPLE_GROUP = "Independent"
EXAMPLE_TEST = Roles(answer="party", second="vote")


@dataclass(frozen=True, eq=False)
class Counting:
    """A refusal is kept and not raised, so that the selectors can still offer a way out of it.

    ``roles`` are those in use, and ``labels`` is the best count that could be made, to take labels from.
    ``remedies`` answer a warning that the data seem to have a design.
    """

    loaded: Loaded
    roles: Roles
    box_families: tuple[str, ...]
    labels: Tally | None
    refusal: InputError | None
    usual_group: str = EVERYONE
    remedies: tuple[Remedy, ...] = ()

    @property
    def tally(self) -> Tally:
        if self.refusal is not None or self.labels is None:
            raise InputError(str(self.refusal), getattr(self.refusal, "argument", None))
        return self.labels

    @property
    def code(self) -> tuple[str, str]:
        """The lines of Python that define ``table`` and ``roles``."""
        return self.loaded.code, f"roles = pe.analyses.{self.roles!r}"

    def among(self, group: str) -> str | None:
        """The one group to look at, or None for all cases together."""
        name = group or self.usual_group
        return None if name == EVERYONE or not self.tally.is_grouped else from_line(name)


def on_one_line(label: Hashable) -> str:
    """A setting holds several labels with a line for each."""
    return str(label).replace("\n", "↵")


def from_line(text: str) -> str:
    return text.replace("↵", "\n")


def on_lines(labels: Iterable[Hashable]) -> list[str]:
    return [on_one_line(label) for label in labels]


def counting(loaded: Loaded | None, source: str, view: str, design: str, **chosen: str | bool) -> Counting | None:
    """None for typed counts."""
    if loaded is None:
        return None
    roles = _roles(chosen, view, design)
    if view == "diagnostic":
        roles = with_test_and_truth(loaded.table, _for_the_example_test(roles) if source == _EXAMPLE else roles)
    elif source == _EXAMPLE:
        roles = _for_the_example(roles)
    families = tuple(box_families(loaded.table))
    try:
        tally = _tally(loaded, roles)
    except InputError as error:
        refusal = InputError(str(error), error.argument)
        return Counting(loaded, _proposed(loaded, roles), families, _labels_only(loaded, roles), refusal)

    in_use = tally.roles if tally.layout == "trials" else replace(tally.roles, success=list(map(str, tally.success)))
    has_usual_group = source == _EXAMPLE and _EXAMPLE_GROUP in tally.tabulation.groups
    usual_group = _EXAMPLE_GROUP if has_usual_group else EVERYONE
    suspicion = notice_design(loaded.table, tally.roles, roles)
    if suspicion is None:
        return Counting(loaded, in_use, families, tally, None, usual_group)
    tally = replace(tally, notes=suspicion.among(tally.notes, spelled=None))
    return Counting(loaded, in_use, families, tally, None, usual_group, suspicion.remedies)


def _roles(chosen: dict[str, str | bool], view: str, design: str) -> Roles:
    def lines(setting: str) -> list[str] | None:
        return [from_line(line) for line in str(chosen[setting]).split("\n") if line] or None

    columns = {role: chosen[setting] != NONE and (chosen[setting] or None) for role, setting in SETTING_OF_ROLE.items()}
    roles = Roles(
        **columns,  # type: ignore[arg-type]
        wide=chosen["wide"] != NONE and lines("wide"),
        success=lines("success"),
        leave_out=lines("leave_out"),
        merge=bool(chosen["merge"]),
        split=_SWITCH[str(chosen["split"])],
        blanks=_SWITCH[str(chosen["blanks"])],
    )
    if roles.trials:  # As in a link that names both.
        roles = replace(roles, counts=None, success=None)
    if view == "diagnostic":
        return replace(roles, group=None, trials=False, success=None)
    if view == "two" and design == "paired":
        return replace(roles, group=None, second=roles.second or True)
    lacks_groups = view in ("two", "several") and roles.group is None
    return replace(roles, second=None, group=True if lacks_groups else roles.group)


def _for_the_example(roles: Roles) -> Roles:
    usual = _EXAMPLE_ROLES
    if roles.group in (None, True) and not roles.second and roles.answer != usual.group:
        roles = replace(roles, group=usual.group)
    if roles.answer in (None, usual.answer) and roles.group != usual.answer and not roles.trials:
        roles = replace(roles, answer=usual.answer, success=roles.success or usual.success)
    return roles


def _for_the_example_test(roles: Roles) -> Roles:
    for role in ("answer", "second"):
        if not roles.column(role) and EXAMPLE_TEST.column(role) not in roles.columns:
            roles = replace(roles, **{role: EXAMPLE_TEST.column(role)})  # type: ignore[arg-type]
    return roles


def _tally(loaded: Loaded, roles: Roles) -> Tally:
    tally = analyses.tally(loaded.table, roles)
    second = "second" if roles.second else "group"
    for role, found in (("answer", tally.tabulation.categories), (second, tally.tabulation.groups)):
        if len(found) > MOST_LABELS:
            raise InputError(
                f"Column {tally.roles.column(role)!r} has {len(found):,} different values, and this page has a limit "
                f"of {MOST_LABELS:,}. Choose a column of labels, or use the library or the propest command.",
                role,
            )
    return tally


def _proposed(loaded: Loaded, roles: Roles) -> Roles:
    """As far as anything can be proposed."""
    for known in (roles, replace(roles, second=None, group=roles.column("group"))):
        with suppress(InputError):
            return analyses.propose_roles(loaded.table, known).roles
    return roles


def _labels_only(loaded: Loaded, roles: Roles) -> Tally | None:
    if not (roles.success or roles.leave_out):
        return None
    try:
        return _tally(loaded, replace(roles, success=None, leave_out=None))
    except InputError:
        return None
