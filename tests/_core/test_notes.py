from propest._core import notes
from propest._core.notes import Note

PLAIN, REMARK, WARNING = "plain", Note("remark", kind="gaps"), notes.warning("warning", "codes")
ALL = [PLAIN, REMARK, WARNING]


def test_only_a_warning_stands_before_the_result():
    assert notes.warnings_in(ALL) == [WARNING]
    assert notes.remarks_in(ALL) == [PLAIN, REMARK]


def test_notes_are_found_and_dropped_by_kind():
    assert [notes.has_kind(ALL, kind) for kind in ("gaps", "codes", "dates", "")] == [True, True, False, False]
    assert notes.without_kinds(ALL, "gaps", "dates") == [PLAIN, WARNING]


def test_a_repeated_note_keeps_its_first_place_and_its_level():
    found = notes.distinct([WARNING, PLAIN], ["warning", REMARK])
    assert found == (WARNING, PLAIN, REMARK)
    assert notes.is_warning(found[0])
