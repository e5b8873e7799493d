"""The manual's lists, made from the registries and the bibliography. A page asks for one with <!-- list: NAME -->."""

import re
from collections.abc import Iterable, Sequence
from functools import partial
from urllib.parse import quote

from docs.citations import anchor
from propest._core import bibliography, limits
from propest.contrasts.registry import MEASURES, methods_for
from propest.intervals.method import BinomialMethod, Method
from propest.intervals.registry import METHODS
from propest.intervals.simultaneous import SimultaneousMethod
from propest.simulation.contestants import CONTESTANTS
from propest.simulation.pdfs import PAPER_PDFS, PDFS
from propest.smoothing.registry import DENOISERS


def filled(page: str) -> str:
    return re.sub(r"^<!-- list: (.*) -->$", lambda marker: _LISTS[marker[1]](), page, flags=re.MULTILINE)


def _table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _intervals() -> str:
    rows = [(f"`{name}`", method.label, method.source, _remarks(method)) for name, method in sorted(METHODS.items())]
    return _table(["Name", "Label", "Source", "Remarks"], rows)


def _remarks(method: Method) -> str:
    remarks = []
    if not isinstance(method, BinomialMethod):
        remarks.append("It needs all the categories together.")
    elif not method.is_symmetric:
        remarks.append("It matters which outcome is the success.")
    if isinstance(method, SimultaneousMethod):
        remarks.append("Its intervals hold all at once.")
    if method.most_trials < limits.TRIALS:
        remarks.append(f"It takes N up to {method.most_trials:,}.")
    return " ".join(remarks)


def _contrasts(paired: bool) -> str:
    rows = [
        (f"`{measure}`", f"`{name}`", method.label, method.test, method.source)
        for measure in MEASURES
        for name, method in methods_for(measure, paired).items()
    ]
    return _table(["Measure", "Name", "Label", "The p-value is that of", "Source"], rows)


def _denoisers() -> str:
    rows = []
    for name, denoiser in DENOISERS.items():
        options = ", ".join(f"`{option}`" for option in denoiser.takes)
        rows.append((f"`{name}`", denoiser.label, options or "None"))
    return _table(["Name", "Label", "Options"], rows)


def _other_contestants() -> str:
    others = [name for name in CONTESTANTS if name not in DENOISERS and name not in METHODS]
    return _table(["Name", "Label"], [(f"`{name}`", CONTESTANTS[name].label) for name in others])


def _trial_pdfs() -> str:
    rows = [
        (f"`{name}`", f"{pdf.low:.3g} to {pdf.high:.3g}".replace("-", "−"), "Yes" if name in PAPER_PDFS else "No")
        for name, pdf in PDFS.items()
    ]
    return _table(["Name", "Its bins span", "One of the paper's six"], rows)


def _sources() -> str:
    return "\n\n".join(_source(citation, work) for citation, work in sorted(bibliography.works().items()))


def _source(citation: str, work: bibliography.Work) -> str:
    _, year = citation.rsplit(", ", 1)
    parts = [f"{work.authors} ({year}).", f"*{work.title}*."]
    if work.published:
        parts.append(f"{work.published}.")
    if work.doi:
        parts.append(f"[`doi:{work.doi}`](https://doi.org/{quote(work.doi)})")
    return f"({anchor(citation)})=\n" + " ".join(parts)


_LISTS = {
    "intervals": _intervals,
    "contrasts of groups": partial(_contrasts, paired=False),
    "contrasts of pairs": partial(_contrasts, paired=True),
    "de-noisers": _denoisers,
    "other contestants": _other_contestants,
    "trial pdfs": _trial_pdfs,
    "sources": _sources,
}
