"""How Sphinx builds the manual. `make docs` runs it."""

import re
import sys
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx

sys.path.insert(0, str(Path(__file__).parents[1]))

import propest
from docs import citations, lists
from propest._core import bibliography

project = "propest"
release = propest.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "numpydoc"]
exclude_patterns = ["_build"]

# Headings get the anchors that they have in the repository, so one link serves both.
myst_heading_anchors = 4
# It would turn the two dashes of a flag into one long dash.
smartquotes = False

default_role = "py:obj"
autodoc_default_options = {"inherited-members": "BaseException", "undoc-members": True}
# The docstrings name the types in words.
autodoc_typehints = "none"
numpydoc_show_class_members = False

html_theme = "furo"
html_title = "The propest manual"
html_favicon = "../assets/web/logo.svg"
html_show_copyright = False
html_copy_source = False

_SOURCES_PAGE = "reference/sources"
_BEFORE_NUMPYDOC = 400


def add_contents(app: Sphinx, page: str, source: list[str]) -> None:
    """Make the sidebar from the lists of index.md, which can then stay plain Markdown."""
    if page != "index":
        return
    for section in source[0].split("\n## ")[1:]:
        heading = section.partition("\n")[0]
        pages = re.findall(r"^- \[.*?\]\((.*?)\.md\)", section, re.MULTILINE)
        source[0] += "\n".join(["", "```{toctree}", ":hidden:", f":caption: {heading}", *pages, "```", ""])


def offer_outside_files(app: Sphinx, page: str, source: list[str]) -> None:
    """A Markdown file beyond this folder is no page of the site, so a link to one becomes a download."""
    folder = Path(app.srcdir, page).parent

    def rewritten(link: re.Match[str]) -> str:
        is_page = (folder / link[1]).resolve().is_relative_to(app.srcdir)
        return link[0] if is_page else f"](path:{link[1]})"

    source[0] = re.sub(r"\]\((\.\./[^)#]*\.md)\)", rewritten, source[0])


def fill_lists(app: Sphinx, page: str, source: list[str]) -> None:
    source[0] = lists.filled(source[0])


def link_citations(app: Sphinx, document: nodes.document, page: str) -> None:
    """Each citation in a page or a docstring leads to its work."""
    if page == _SOURCES_PAGE:
        return
    address = app.builder.get_relative_uri(page, _SOURCES_PAGE)
    for paragraph in document.findall(nodes.paragraph):
        children: list[nodes.Node] = []
        # Markdown gives each line a node of its own, and a citation can run over two.
        for is_text, run in groupby(paragraph.children, lambda child: isinstance(child, nodes.Text)):
            parts = list(run)
            children += _linked("".join(map(str, parts)), address) if is_text else parts
        paragraph[:] = children


def _linked(text: str, address: str) -> Iterator[nodes.Node]:
    done = 0
    for citation in citations.CITATION.finditer(text):
        key = citations.key_of(citation)
        if work := bibliography.works().get(key):
            yield nodes.Text(text[done : citation.start()])
            yield nodes.reference(text=citation[0], refuri=f"{address}#{citations.anchor(key)}", reftitle=work.title)
            done = citation.end()
    yield nodes.Text(text[done:])


def keep_plain(app: Sphinx, kind: str, name: str, member: object, options: object, lines: list[str]) -> None:
    """|x| is an absolute value, which Sphinx would take for a substitution."""
    lines[:] = [re.sub(r"(?<!\S)\|(?=\w)", r"\\|", line) for line in lines]


def skip_fields(app: Sphinx, kind: str, name: str, member: object, skip: bool, options: object) -> bool:
    """A result's docstring lists its fields already."""
    return skip or not (callable(member) or isinstance(member, property | classmethod))


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_contents)
    app.connect("source-read", offer_outside_files)
    app.connect("source-read", fill_lists)
    app.connect("doctree-resolved", link_citations)
    app.connect("autodoc-process-docstring", keep_plain, priority=_BEFORE_NUMPYDOC)
    app.connect("autodoc-skip-member", skip_fields)
