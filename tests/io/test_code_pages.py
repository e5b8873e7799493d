from collections import Counter

import pytest

from propest._core.notes import has_kind, warnings_in
from propest.io.code_pages import CODE_PAGES, WESTERN, likely_readings
from propest.io.options import ReadOptions
from propest.io.orthography import plausibility
from propest.io.table import parse_table
from tests.io.short_files import LANGUAGES, short_files

POLISH = "miasto;n\nPoznań;5\nKraków;3\n"


@pytest.mark.parametrize(("rows", "right", "offered"), [(2, 238, 252), (4, 254, 260), (8, 260, 260)])
def test_short_files_in_many_languages(rows, right, offered):
    """The manual's figures, with a little room for another version of chardet."""
    counts = Counter()
    for code_page, _, text in short_files(rows, each=10):
        data = text.encode(code_page)
        are_right = [data.decode(reading.encoding) == text for reading in likely_readings(data)]
        if code_page == WESTERN:
            assert are_right[0], text
        else:
            counts.update(right=are_right[0], offered=any(are_right), all=1)
    assert counts == pytest.approx({"right": right, "offered": offered, "all": 260}, abs=2)


def test_every_code_page_has_a_language():
    assert {code_page for code_page, _, _ in LANGUAGES.values()} == set(CODE_PAGES)


def test_a_close_call_names_its_rivals_and_keeps_them_once_one_is_chosen():
    data = POLISH.encode("cp1250")
    guessed = parse_table(data)
    assert {("cp1250", "Poznań"), ("cp1252", "Poznañ")} <= {
        (each.encoding, each.sample[0]) for each in guessed.readings
    }
    assert has_kind(warnings_in(guessed.notes), "encoding")
    assert "cp1250 ('Poznań')" in guessed.notes[0]
    assert "cp1252 ('Poznañ')" in guessed.notes[0]

    chosen = parse_table(data, ReadOptions(encoding="cp1250"))
    assert (chosen.readings, chosen.notes) == (guessed.readings, ())
    assert chosen.column("miasto").values.tolist() == ["Poznań", "Kraków"]


@pytest.mark.parametrize("data", [POLISH.encode(), "город;число\nМосква;5\nКазань;3\n".encode("cp1251")])
def test_a_clear_case_has_no_rivals(data):
    assert parse_table(data).readings == ()


def test_letters_far_down_a_file_are_seen():
    text = "town,n\n" + "unknown,1\n" * 250_000 + "Москва,2\nКазань,3\n"
    assert parse_table(text.encode("cp1251")).column("town").values.iloc[-1] == "Казань"


@pytest.mark.parametrize("word", ["Wroc³aw", "Malmц", "ZŸrich", "Ìîñêâà", "mìsto", "Ł5", "caf\x81"])
def test_a_word_in_the_wrong_code_page_is_implausible(word):
    assert plausibility(word, is_western=True) < 0.1
    assert plausibility("Málaga León l’único nº 25 °C µg m² ¿Qué?", is_western=True) == 1
