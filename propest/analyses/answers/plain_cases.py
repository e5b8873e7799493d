"""The guard of the analyses that hold only for independent, equally weighted cases."""

from propest._core.errors import InputError
from propest.analyses.answers.roles import DESIGN_ROLES, Roles


def refuse_design(roles: Roles, subject: str, instead: str) -> None:
    """``subject`` starts the sentence, and ``instead`` says what does allow for the design."""
    named = {role: column for role in DESIGN_ROLES if (column := roles.column(role))}
    if not named:
        return
    parts = " and ".join(f"the {role} in {column!r}" for role, column in named.items())
    raise InputError(
        f"{subject} independent, equally weighted cases, and cannot allow for {parts}. {instead}", next(iter(named))
    )
