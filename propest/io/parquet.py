"""Reading a Parquet file, whose dictionaries and run lengths can expand a few bytes to gigabytes."""

import io
from collections.abc import Iterator
from typing import Any

import pandas as pd

from propest._core import limits
from propest._core.errors import InputError
from propest.io.sizes import check_columns, check_packing, check_text_size, check_unpacked_size, refusing_damage

_FEWEST_ROWS_AT_ONCE = 16


def read_parquet(data: bytes, packed_bytes: int) -> pd.DataFrame:
    try:
        from pyarrow import parquet
    except ImportError:
        raise InputError(
            "Reading a Parquet file needs the package pyarrow. Install it, or save the table as CSV or xlsx."
        ) from None
    with refusing_damage("Parquet file"):
        file = parquet.ParquetFile(io.BytesIO(data))
        check_columns(len(file.schema_arrow))
        groups = [file.metadata.row_group(number) for number in range(file.num_row_groups)]
        chunks = [group.column(place) for group in groups for place in range(group.num_columns)]
        check_unpacked_size(sum(group.total_byte_size for group in groups))
        cells = max(sum(chunk.num_values for chunk in chunks), file.metadata.num_rows * file.metadata.num_columns)
        # A repeated value packs to nothing, but counts here as it would in text: a digit and a separator.
        check_unpacked_size(2 * cells)
        check_packing(cells, packed_bytes)
        text = 0
        for size in _text_sizes(data, file.metadata):
            text += size
            check_text_size(text)

        table = file.read()
        table.validate(full=True)
        frame: pd.DataFrame = table.to_pandas()
        return frame.reset_index(drop=not any(frame.index.names))


def _text_sizes(data: bytes, metadata: Any) -> Iterator[int]:
    """The bytes of text in one part of the file after another, each found without expanding much."""
    from pyarrow import parquet

    leaves = [metadata.schema.column(place) for place in range(metadata.num_columns)]
    texts = [place for place, leaf in enumerate(leaves) if leaf.physical_type == "BYTE_ARRAY"]
    plain = parquet.ParquetFile(io.BytesIO(data))
    coded = parquet.ParquetFile(io.BytesIO(data), read_dictionary=texts)
    for number in range(metadata.num_row_groups):
        for place, leaf in enumerate(leaves):
            chunk = metadata.row_group(number).column(place)
            if leaf.physical_type == "FIXED_LEN_BYTE_ARRAY":
                yield leaf.length * chunk.num_values
            elif leaf.physical_type != "BYTE_ARRAY":
                continue
            elif _can_stay_coded(chunk, leaf):
                columns = coded.read_row_group(number, [leaf.path]).columns
                yield sum(_expanded_size(part) for column in columns for part in column.chunks)
            else:
                for batch in plain.iter_batches(_safe_rows(chunk), [number], [leaf.path]):
                    yield sum(map(_expanded_size, batch.columns))


def _can_stay_coded(chunk: Any, leaf: Any) -> bool:
    """Whether pyarrow can read the texts as a dictionary, which holds each of them once."""
    is_text = leaf.logical_type.type in ("STRING", "NONE")
    return is_text and not any(encoding.startswith("DELTA") for encoding in chunk.encodings)


def _safe_rows(chunk: Any) -> int:
    """How many rows may be expanded at once, given that no text is longer than its chunk."""
    rows = limits.UNPACKED_WORKBOOK_BYTES // max(1, chunk.total_uncompressed_size)
    return int(max(_FEWEST_ROWS_AT_ONCE, min(rows, chunk.num_values)))


def _expanded_size(array: Any) -> int:
    from pyarrow import ExtensionArray, compute, types

    if isinstance(array, ExtensionArray):
        return _expanded_size(array.storage)
    if types.is_dictionary(array.type):
        lengths = compute.binary_length(array.dictionary)
        return int(compute.sum(lengths.take(array.indices)).as_py() or 0)
    if types.is_struct(array.type):
        return sum(map(_expanded_size, array.flatten()))
    return _expanded_size(array.values) if types.is_nested(array.type) else int(array.nbytes)
