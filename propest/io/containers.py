"""Telling a file's format from its bytes, and unpacking it to text, a workbook or a typed table."""

import gzip
import io
import re
import zipfile

import pandas as pd

from propest._core import limits
from propest._core.errors import InputError
from propest.io.json_rows import is_json, read_json
from propest.io.options import SEPARATORS, ReadOptions
from propest.io.parquet import read_parquet
from propest.io.sizes import check_columns, check_packing, check_unpacked_size, is_overpacked, refusing_damage
from propest.io.steps import steps_of
from propest.io.workbook import Workbook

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
_BETWEEN_CELLS = "".join([*SEPARATORS.values(), "\r", "\n"]).encode()
_BESIDE_A_TABLE = re.compile(r"__MACOSX/|(?:^|/)(?:\.|readme|licen[cs]e)|\.(?:md|pdf|html?)$|/$", re.IGNORECASE)
_HEAD_BYTES = 1024
_MOST_LAYERS = 3


def open_source(data: bytes, options: ReadOptions) -> bytes | Workbook | pd.DataFrame:
    """Return text as bytes, a workbook with its sheets unread, or a table whose format names its columns."""
    packed_bytes = len(data)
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
            return _open_unpacked(data, options, packed_bytes)
    raise InputError("The file holds archives inside archives. Unpack it first.")


def _open_unpacked(data: bytes, options: ReadOptions, packed_bytes: int) -> bytes | Workbook | pd.DataFrame:
    if data.startswith(_OLD_OFFICE):
        if "WordDocument".encode("utf-16-le") in data and "Workbook".encode("utf-16-le") not in data:
            raise InputError(f"The file is a Word document (doc), which cannot be read. {_SAVE}")
        return Workbook(data)
    if data.startswith(b"PAR1\x15"):
        return _checked(read_parquet(data, packed_bytes))
    for start, (name, advice) in _REFUSED.items():
        if re.match(start, data[:_HEAD_BYTES], re.DOTALL):
            raise InputError(f"The file is {name}, which cannot be read. {advice}")
    if options.separator is None and is_json(data):
        return _checked(read_json(data))
    if is_overpacked(len(data), packed_bytes):
        _check_packed_text(data, packed_bytes)
    return data


def _check_packed_text(data: bytes, packed_bytes: int) -> None:
    """Each separator or line end may start a cell."""
    cells = 0
    for step in steps_of(data):
        cells += len(step) - len(step.translate(None, _BETWEEN_CELLS)) - step.count(b"\r\n")
        check_packing(cells, packed_bytes)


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


def _checked(frame: pd.DataFrame) -> pd.DataFrame:
    if frame.empty:
        raise InputError("The table has no rows of data.")
    check_columns(frame.shape[1])
    return frame.set_axis([str(name) for name in frame.columns], axis="columns")
