"""“How to read this” is complete for every view, and names only what is there."""

import re

import pytest

from dashboards.pages import PAGES, page_type

VIEWS = [
    pytest.param(view.guide, id=f"{page}-{view.key}")
    for page in PAGES
    for view in page_type(page).model_type.view_types
]
PLACE_IN_THE_PAPER = re.compile(r"(Section|Equation|Figure|Table)s? [ABS]?\d|Appendix [AB]")
CITATION = re.compile(r"\b(19|20)\d\d\)")


@pytest.mark.parametrize("guide", VIEWS)
def test_a_guide_has_its_sentences_its_formula_and_its_source(guide):
    sentences = re.findall(r"\.(?:\s|$)", guide.text)
    assert 3 <= len(sentences) <= 4
    assert 1 <= len(guide.formula.strip().splitlines()) <= 3
    source = guide.source
    assert PLACE_IN_THE_PAPER.search(source) or ("beyond the paper" in source and CITATION.search(source))


@pytest.mark.parametrize("guide", VIEWS)
def test_a_guide_spells_out_its_abbreviations(guide):
    words = " ".join(vars(guide).values())
    for short, in_full in (("GOOFY", "GOodness Of Fit Yclept"), ("S/N", "ignal-to-noise"), ("P_o", "probability")):
        assert short not in words or in_full in words
