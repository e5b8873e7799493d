"""Finding the header of a table that holds only words, where no change from names to numbers shows it."""

from collections.abc import Sequence

from propest._core.notes import warning
from propest.io.asides import Row, filled, fullness, is_comment, text_of
from propest.io.number_header import shape_of

_ROWS_TRIED = 20
_PLAIN_ANSWERS = frozenset(["yes", "no", "true", "false"])
# The header of files that were joined comes again too, but more seldom than this.
_LEAST_SHARE = 0.1


def find_word_header(rows: Sequence[Row], used: list[int], width: int) -> tuple[list[int], int, list[str]]:
    """The header's row if there is one, the first row of data, and a warning if that is in doubt."""

    def rank(index: int) -> tuple[bool, bool, int]:
        row = rows[index]
        has_empty_corner = index == used[0] and not text_of(row[0])
        return len(row) == width, not is_comment(row, []), fullness(row) + has_empty_corner

    def recurring(index: int) -> list[float]:
        return _recurring_shares(rows[index], [rows[other] for other in used if other > index])

    heading = max(used[:_ROWS_TRIED], key=rank)
    shares = recurring(heading)
    if not any(shares):
        if heading == used[0] + 1 and _has_one_name(rows[used[0]], [rows[index] for index in used[1:_ROWS_TRIED]]):
            return [used[0]], heading, []
        return [heading], heading + 1, []
    # A header loses to a row of answers if it has a blank cell, or starts like a comment, as "# of visits" does.
    earlier = [
        index for index in used if index < heading and len(rows[index]) == width and len(filled(rows[index])) > 1
    ]
    if earlier:
        heading = earlier[0] if all(recurring(earlier[0])) else max(earlier, key=lambda at: not any(recurring(at)))
        shares = recurring(heading)
    quoted = repr(", ".join(filled(rows[heading]))[:50])
    if all(shares) and max(shares) >= _LEAST_SHARE:
        doubt = f"The first row, {quoted}, is read as data, since it looks like the rows below it."
        return [], heading, [warning(f"{doubt} If it is the header, set the header option to its line.", "header")]
    doubt = f"The row {quoted} is taken for the header, though it looks like the rows below it."
    notes: list[str] = [warning(f"{doubt} If it is data, set the header option to 0.", "header")]
    return [heading], heading + 1, notes if any(shares) else []


def _has_one_name(first: Row, below: Sequence[Row]) -> bool:
    """Whether one word heads every column. Under a merged title, the next row would differ from the rest."""
    names = filled(first)
    is_one_word = len(names) == len(below[0]) and len(set(names)) == 1 and " " not in names[0]
    return is_one_word and len({tuple(shape_of(text_of(cell)) for cell in row) for row in below}) == 1


def _recurring_shares(row: Row, below: Sequence[Row]) -> list[float]:
    """For each filled cell, the share of the rows below that have it too."""
    shares = []
    for place, cell in enumerate(map(text_of, row)):
        if not cell:
            continue
        column = [text_of(other[place]) if place < len(other) else "" for other in below]
        if cell.lower() in _PLAIN_ANSWERS and _PLAIN_ANSWERS.intersection(map(str.lower, column)):
            shares.append(1.0)
        elif set(column) <= {cell, ""}:  # A ticked box repeats its heading.
            shares.append(0.0)
        else:
            shares.append(column.count(cell) / len(column))
    return shares
