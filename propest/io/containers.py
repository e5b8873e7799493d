"""Telling a file's format from its bytes, and unpacking it to text, a workbook or a typed table."""

import gzip
import io
import json
import re
import zipfile

import pandas as pd

from propest._core import limits
from propest._core.errors import InputError
from propest.io.cells import is_value
from propest.io.options import ReadOptions
from propest.io.workbook import Workbook, check_cells, check_unpacked_size, refusing_damage

_SAVE = "Save the table as CSV or xlsx."
_UNPACK = "Unpack it, or pack it as gzip or zip."
# Each pattern matches the start of a file.
_REFUSED = {
    rb"%PDF-\d": ("a PDF document", _SAVE),
    rb"\{\\rtf": ("an RTF document", _SAVE),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF.{4}WEBP|BM.{4}\0{4}|.{4}ftyphei": ("an image", _SAVE),
    rb"\$FL[23]@": ("an SPSS file", _SAVE),
    rb"<stata_dta>|[\x69-\x73][\x01\x02]\x01\0": ("a Stata file", _SAVE),
    rb"\0{12}\xc2\xea\x81\x60|HEADER RECORD\*{7}": ("a SAS file", _SAVE),
    rb"RD[ABX][23]\n|X\n\0\0\0": ("an R data file", _SAVE),
    rb"SQLite format 3": ("an SQLite database", _SAVE),
    rb"\0\x01\0\0Standard (?:Jet|ACE)": ("an Access database", _SAVE),
    rb"\x89HDF|CDF[\x01\x02\x05]": ("an HDF5 or NetCDF file", _SAVE),
    rb"MATLAB \d\.\d MAT": ("a MATLAB file", _SAVE),
    rb"\x93NUMPY": ("a NumPy file", _SAVE),
    rb"\x80[\x02-\x05]": ("a Python pickle", _SAVE),
    rb"ARROW1\0|FEA1\0": ("an Arrow or Feather file", _SAVE),
    rb"(?:\xef\xbb\xbf)?\s*<(?i:!doctype|!--|\?xml|(?:html|table|head|meta|body|div)[\s>])": ("HTML or XML", _SAVE),
    rb"BZh\d1AY": ("a bz2 archive", _UNPACK),
    rb"\xfd7zXZ": ("an xz archive", _UNPACK),
    rb"7z\xbc\xaf": ("a 7z archive", _UNPACK),
    rb"Rar!\x1a": ("a RAR archive", _UNPACK),
    rb"\x28\xb5\x2f\xfd": ("a Zstandard archive", _UNPACK),
    rb".{257}ustar[\0 ]": ("a tar archive", _UNPACK),
}
_REFUSED_ZIPS = {
    "word/document.xml": "a Word document (docx)",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "xl/workbook.bin": "a binary workbook (xlsb)",
    "Index/Document.iwa": "an Apple Numbers or Pages document",
}
_GZIP, _ZIP, _OLD_OFFICE = b"\x1f\x8b", (b"PK\x03\x04", b"PK\x05\x06"), b"\xd0\xcf\x11\xe0"
_JSON = re.compile(rb'(?:\xef\xbb\xbf)?\s*+(?:\[\s*+[{\[]|\{\s*+"|\[[-+\d.eE,\snul]*+\]\s*+\Z)')
_BESIDE_A_TABLE = re.compile(r"__MACOSX/|(?:^|/)(?:\.|readme|licen[cs]e)|\.(?:md|pdf|html?)$|/$", re.IGNORECASE)
_HEAD_BYTES = 1024
_MOST_LAYERS = 3


def open_source(data: bytes, options: ReadOptions) -> bytes | Workbook | pd.DataFrame:
    """Return text as bytes, a workbook with its sheets unread, or a table whose format names its columns."""
    for _ in range(_MOST_LAYERS):
        if data.startswith(_GZIP):
            with refusing_damage("gzip file"), gzip.open(io.BytesIO(data)) as file:
                data = file.read(limits.FILE_BYTES + 1)
            check_unpacked_size(len(data))
        elif data.startswith(_ZIP):
            with refusing_damage("workbook or zip archive"), zipfile.ZipFile(io.BytesIO(data)) as archive:
                check_unpacked_size(sum(entry.file_size for entry in archive.infolist()))
                if _is_workbook(archive):
                    return Workbook(data)
                data = _only_table(archive)
        else:
            return _open_unpacked(data, options)
    raise InputError("The file holds archives inside archives. Unpack it first.")


def _open_unpacked(data: bytes, options: ReadOptions) -> bytes | Workbook | pd.DataFrame:
    if data.startswith(_OLD_OFFICE):
        if "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data:
            raise InputError(f"The file is a Word document (doc), which cannot be read. {_SAVE}")
        return Workbook(data)
    if data.startswith(b"PAR1\x15"):
        return _read_parquet(data)
    for start, (name, advice) in _REFUSED.items():
        if re.match(start, data[:_HEAD_BYTES], re.DOTALL):
            raise InputError(f"The file is {name}, which cannot be read. {advice}")
    return _read_json(data) if options.separator is None and _JSON.match(data) else data


def _is_workbook(archive: zipfile.ZipFile) -> bool:
    names = archive.namelist()
    for part, name in _REFUSED_ZIPS.items():
        if part in names:
            raise InputError(f"The file is {name}, which cannot be read. {_SAVE}")
    if "mimetype" in names and b"spreadsheet" not in archive.read("mimetype"):
        raise InputError(f"The file is an OpenDocument text or presentation, which cannot be read. {_SAVE}")
    return "mimetype" in names or "[Content_Types].xml" in names


def _only_table(archive: zipfile.ZipFile) -> bytes:
    names = [name for name in archive.namelist() if not _BESIDE_A_TABLE.search(name)]
    if not names:
        raise InputError("The zip archive holds no table.")
    if len(names) > 1:
        listed = ", ".join(name[-60:] for name in names[:5])
        raise InputError(f"The zip archive holds {len(names):,} files ({listed}). Unpack it and choose one table.")
    with archive.open(names[0]) as file:
        return file.read(archive.getinfo(names[0]).file_size)


def _read_json(data: bytes) -> pd.DataFrame:
    with refusing_damage("JSON file"):
        try:
            content = json.loads(data)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            content = [json.loads(line) for line in data.splitlines() if line.strip()]
        if isinstance(content, dict):
            content = _json_rows(content)
        if not all(isinstance(row, dict) for row in content):
            check_cells(len(content) * max(len(row) if isinstance(row, list) else 1 for row in content))
            first = content[0]
            if isinstance(first, list) and all(isinstance(cell, str) and not is_value(cell) for cell in first):
                return _checked(pd.DataFrame(content[1:], columns=first, dtype=object))
            return _checked(pd.DataFrame(content, dtype=object).rename(columns=lambda place: f"column {place + 1}"))
        records = [_flattened(row) for row in content]
        check_cells(len(records) * len(set().union(*records)))
        return _checked(pd.DataFrame(records, dtype=object))


def _json_rows(content: dict[str, object]) -> list[object]:
    """The records of an object: the one list of them that it wraps, or else those of its columns."""
    wrapped = [part for part in content.values() if isinstance(part, list) and part and isinstance(part[0], dict)]
    if len(wrapped) == 1:
        return wrapped[0]
    if not wrapped and all(isinstance(part, list | dict) for part in content.values()) and "data" not in content:
        labels = set().union(*(part for part in content.values() if isinstance(part, dict)))
        check_cells(len(labels) * len(content))
        return list(pd.DataFrame(content, dtype=object).to_dict("records"))
    raise InputError('The JSON file is not one list of records, such as [{"x": 1}, {"x": 2}]. Save it so, or as CSV.')


def _flattened(record: dict[str, object], prefix: str = "") -> dict[str, object]:
    flat: dict[str, object] = {}
    for key, value in record.items():
        flat |= _flattened(value, f"{prefix}{key}.") if isinstance(value, dict) else {prefix + key: value}
    return flat


def _read_parquet(data: bytes) -> pd.DataFrame:
    try:
        from pyarrow import parquet
    except ImportError:
        raise InputError(f"Reading a Parquet file needs the package pyarrow. Install it. Or: {_SAVE}") from None
    with refusing_damage("Parquet file"):
        file = parquet.ParquetFile(io.BytesIO(data))
        groups = map(file.metadata.row_group, range(file.num_row_groups))
        check_unpacked_size(sum(group.total_byte_size for group in groups))
        # A repeated value packs to nothing, but counts here as it would in text: a digit and a separator.
        check_unpacked_size(2 * file.metadata.num_rows * file.metadata.num_columns)
        table = file.read()
        table.validate(full=True)
        frame = table.to_pandas()
        return _checked(frame.reset_index(drop=not any(frame.index.names)))


def _checked(frame: pd.DataFrame) -> pd.DataFrame:
    if frame.empty:
        raise InputError("The table has no rows of data.")
    if frame.shape[1] > limits.COLUMNS:
        raise InputError(f"The table has more than the limit of {limits.COLUMNS:,} columns.")
    return frame.set_axis([str(name) for name in frame.columns], axis="columns")
