"""How a citation is written: (Wilson, 1927), Wilson (1927) or Wilson's (1927)."""

import re
import unicodedata

_SURNAME = r"[A-Z][^\W\d_]+"
_AUTHORS = rf"{_SURNAME}(?:(?:,\s+{_SURNAME})?\s+and\s+{_SURNAME}|\s+et\s+al\.)?"
YEAR = r"(?:1[89]|20)\d\d[a-z]?\b"
CITATION = re.compile(rf"\b(?P<authors>{_AUTHORS})(?:'s)?(?:,\s+|\s+(?P<bracket>\())(?P<year>{YEAR})(?(bracket)\)?)")


def key_of(citation: re.Match[str]) -> str:
    """What the bibliography lists it under."""
    authors = " ".join(citation["authors"].split())
    return f"{authors}, {citation['year']}"


def anchor(key: str) -> str:
    """Its place on the page of sources."""
    without_accents = unicodedata.normalize("NFKD", key).encode("ascii", "ignore").decode()
    return re.sub(r"\W+", "-", without_accents.lower())
