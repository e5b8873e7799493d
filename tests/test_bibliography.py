"""Each citation in the source and the manual is of one work in the bibliography, and each work is cited."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from docs.citations import CITATION, YEAR, key_of
from propest._core.bibliography import works
from propest.contrasts.registry import find_method
from propest.intervals.registry import METHODS

ROOT = Path(__file__).parents[1]
PATTERNS = ["README.md", "docs/**/*.md", "propest/**/*.py", "dashboards/**/*.py", "assets/lessons.toml"]
# The example in this one's docstring is no use of the work.
PATHS = [path for pattern in PATTERNS for path in ROOT.glob(pattern) if path.name != "bibliography.py"]
TEXTS = {
    path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8")
    for path in PATHS
    if "_build" not in path.relative_to(ROOT).parts
}


def cited_in(text):
    return [key_of(citation) for citation in CITATION.finditer(text)]


def surnames(work):
    return [name.split()[-1] for name in re.split(", | and ", work.authors)]


def test_citations_are_found_in_each_form():
    text = "Sterne's (1954) test (Katz et al., 1978; Newcombe, 1998b), as Brown, Cai and\nDasGupta (2001) said in 2002."
    assert cited_in(text) == ["Sterne, 1954", "Katz et al., 1978", "Newcombe, 1998b", "Brown, Cai and DasGupta, 2001"]


def test_each_citation_is_of_a_listed_work():
    assert [(name, key) for name, text in TEXTS.items() for key in cited_in(text) if key not in works()] == []


def test_each_listed_work_is_cited():
    assert works().keys() - {key for text in TEXTS.values() for key in cited_in(text)} == set()


def test_no_author_is_cited_in_a_form_that_would_escape_the_check():
    authors = "|".join({name for work in works().values() for name in surnames(work)})
    loose = re.compile(rf"\b(?:{authors})\b[^.\n\"=|]{{0,30}}\b{YEAR}")
    assert [(name, found) for name, text in TEXTS.items() for found in loose.findall(CITATION.sub(".", text))] == []


def test_a_work_is_listed_once_under_its_own_authors():
    for key, work in works().items():
        *others, last = names = surnames(work)
        authors = f"{names[0]} et al." if len(names) > 3 else " and ".join(filter(None, [", ".join(others), last]))
        assert re.fullmatch(rf"{authors}, {YEAR}", key)
        assert not work.doi or re.fullmatch(r"10\.\d{4}/\S+", work.doi)
        assert f"{key}a" not in works()
    dois = [work.doi for work in works().values() if work.doi]
    assert len(set(dois)) == len(dois)
    assert len({work.title for work in works().values()}) == len(works())


def test_each_of_newcombes_methods_cites_its_own_paper():
    assert "single proportion" in works()[METHODS["wilson-cc"].source].title
    assert "independent proportions" in works()[find_method("difference", "newcombe").source].title
    assert "paired data" in works()[find_method("difference", "newcombe", paired=True).source].title


@pytest.mark.parametrize("entry", [METHODS["wilson"], find_method("ratio", "log")], ids=["interval", "contrast"])
def test_an_entry_cannot_cite_what_is_not_listed(entry):
    with pytest.raises(ValueError, match="'Newcombe, 1998' is not in bibliography"):
        replace(entry, source="Newcombe, 1998")
