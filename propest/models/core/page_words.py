"""The library's messages name arguments. A page names its controls, by their labels."""

import re
from collections.abc import Callable

# A user's own words stand in quotes, and are passed over.
_NAME = re.compile(
    r"""(?<!\w)(?:'[^']{0,300}'|"[^"]{0,300}"|“[^”]{0,300}”"""
    r"|[Tt]he (?P<option>[a-z_]{1,30}) option|(?P<symbol>[a-z]{1,15}(?:_[a-z]{1,15}){1,3})(?![\w(=]))"
)


def in_page_words(message: str, argument: str | None, label_of: Callable[[str], str | None]) -> str:
    """``label_of`` gives the label of the control for an argument, if there is one."""

    def labelled(found: re.Match[str]) -> str:
        label = label_of(found["option"] or found["symbol"] or "")
        return f"“{label}”" if label else found[0]

    reworded = _NAME.sub(labelled, message)
    # A name that is also a plain word is known only by its place.
    if argument and reworded.startswith(f"{argument} ") and (label := label_of(argument)):
        return f"“{label}”{reworded.removeprefix(argument)}"
    return reworded
