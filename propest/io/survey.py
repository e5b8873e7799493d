"""The two or three header rows that survey programs write."""

import itertools
import re
from collections.abc import Sequence
from dataclasses import dataclass

from propest.io.asides import Row, text_of
from propest.io.cells import is_value

_IMPORT_ID = ('{"ImportId"', "{'ImportId'")
_QUESTION_CODE = re.compile(r"Q(?:ID)?\d", re.IGNORECASE)
_QUALTRICS_FIELDS = frozenset(["startdate", "enddate", "recordeddate", "responseid", "responseset"])
_RESPONDENT = frozenset(["respondent id", "respondentid", "respondent_id"])
# SurveyMonkey writes one of these below a question that has a single column.
_WHOLE_ANSWER = frozenset(["response", "open-ended response"])
_MOST_TITLES = 5
_ROWS_COMPARED = 200


@dataclass(frozen=True)
class Survey:
    """``rows`` are the header's. ``other_names`` holds further lists of names that the columns answer to."""

    rows: list[int]
    names: list[str]
    other_names: list[list[str]]
    note: str


@dataclass(frozen=True)
class _Field:
    """A column's two header cells, and the filled cells below them."""

    upper: str
    lower: str
    answers: set[str]


def find_survey(rows: Sequence[Row], used: list[int]) -> Survey | None:
    """``used`` lists the rows that are not empty."""
    used = used[:_ROWS_COMPARED]
    texts = ([" ".join(text_of(cell).split()) for cell in rows[index]] for index in used)
    head = list(itertools.islice(texts, _MOST_TITLES + 3))
    ids = next((at for at, row in enumerate(head) if at and _holds_import_ids(row)), None)
    if ids is not None:
        top = max(ids - 2, 0)
        return _coded(used[top : ids + 1], head[top], head[ids - 1])
    top = next((at for at, row in enumerate(head) if len(set(filter(None, row))) > 1), 0)
    for at in dict.fromkeys([0, top]):
        if at + 2 >= len(head) or any(map(is_value, head[at][:1])) or all(map(is_value, head[at + 1])):
            continue
        columns = itertools.zip_longest(*(rows[index] for index in used[at + 2 :]))
        below = [set(map(text_of, column)) - {""} for column in columns]
        cells = itertools.zip_longest(head[at], head[at + 1], below, fillvalue="")
        fields = [_Field(str(upper), str(lower), set(answers)) for upper, lower, answers in cells]
        if _are_codes_and_questions(fields):
            return _coded(used[at : at + 2], head[at], head[at + 1])
        if _are_questions_and_options(questions := _by_question(fields)):
            return _with_options(used[at : at + 2], questions)
    return None


def _holds_import_ids(row: list[str]) -> bool:
    return 2 * sum(cell.startswith(_IMPORT_ID) for cell in row) > sum(map(bool, row))


def _coded(rows: list[int], codes: list[str], questions: list[str]) -> Survey:
    note = f"The header has {len(rows)} rows, as Qualtrics writes it. A column answers to its code and to its question."
    return Survey(rows, codes, [questions], note)


def _are_codes_and_questions(fields: list[_Field]) -> bool:
    fields = [field for field in fields if field.upper or field.lower]
    if any(not field.upper or is_value(field.lower) or field.lower in field.answers for field in fields):
        return False
    if any(field.lower.replace(" ", "").lower() in _QUALTRICS_FIELDS for field in fields):
        return True
    coded = [field for field in fields if _QUESTION_CODE.match(field.upper)]
    return 2 * sum("?" in field.lower for field in coded) >= len(coded) > 0


def _by_question(fields: list[_Field]) -> list[list[_Field]]:
    """A question spans the blank headings after it. In a workbook it may be merged across them."""
    questions: list[list[_Field]] = []
    for field in fields:
        if questions and field.lower and field.upper in ("", questions[-1][0].upper):
            questions[-1].append(field)
        else:
            questions.append([field])
    return questions


def _are_questions_and_options(questions: list[list[_Field]]) -> bool:
    if not questions[0][0].upper:
        return False
    single = [fields[0] for fields in questions if len(fields) == 1]
    spans = [fields for fields in questions if len(fields) > 1]
    marks = sum(_is_mark(field) for fields in questions for field in fields)
    unexplained = [field for field in single if field.lower and not _is_mark(field)]
    if any(field.upper.lower() in _RESPONDENT and not field.lower and field.answers for field in single):
        return bool(marks or spans)
    if unexplained:
        return marks > len(unexplained) and not any(is_value(field.lower) for field in unexplained)
    return bool(marks) or any(map(_are_tick_boxes, spans))


def _is_mark(field: _Field) -> bool:
    """In a trial, "Response" is an outcome, beside others such as "No response"."""
    lower = field.lower.lower()
    if lower == "response":
        return not any(answer.lower().endswith(("response", "responder")) for answer in field.answers)
    return lower in _WHOLE_ANSWER or (lower.endswith("(please specify)") and not field.upper)


def _are_tick_boxes(fields: list[_Field]) -> bool:
    """A ticked box repeats its option."""
    are_repeated = all(field.answers <= {field.lower} and not is_value(field.lower) for field in fields)
    return are_repeated and any(field.answers for field in fields)


def _with_options(rows: list[int], questions: list[list[_Field]]) -> Survey:
    names, options = [], []
    for fields in questions:
        for field in fields:
            option = "" if field.lower.lower() in _WHOLE_ANSWER else field.lower
            names.append(": ".join(filter(None, [fields[0].upper, option])))
            options.append(option)
    note = "The header has 2 rows, as SurveyMonkey writes it. A column is named by its question, and any option."
    return Survey(rows, names, [options], note)
