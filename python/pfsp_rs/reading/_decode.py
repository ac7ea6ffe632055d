"""Bytes as text, whatever they were saved with."""

import codecs
import re

from pfsp_rs.errors import InputError
from pfsp_rs.reading._code_pages import guess
from pfsp_rs.reading._draft import Remarks
from pfsp_rs.reading._options import Options

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FOREIGN = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"PAR1": "a Parquet file",
}
_EXPECTED = "expected a table, a workbook, a benchmark file or JSON"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def decode(data: bytes, options: Options) -> tuple[str, Remarks]:
    """The text with plain line ends, and remarks if its encoding had to be guessed."""
    for start, kind in _FOREIGN.items():
        if data.startswith(start):
            raise InputError(f"this is {kind}; {_EXPECTED}")
    remarks, errors = Remarks([], []), "strict"
    encoding = options.encoding or _evident_encoding(data)
    if encoding is None:
        (encoding, doubt), errors = guess(data, options), "replace"
        remarks.notes.append(f"text taken as {encoding}")
        remarks.doubts.extend([doubt] if doubt else [])
    try:
        text = data.decode(encoding, errors).lstrip("\ufeff").rstrip("\x1a\0")
    except (UnicodeError, LookupError) as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"line {line} is not {encoding} text. Name its encoding with {options.name('encoding')}"
        ) from None
    if "\0" in text:
        raise InputError(f"this is not text; {_EXPECTED}")
    if re.match(r"\s*<(\?xml|!doctype|html|svg|table)", text, re.IGNORECASE):
        raise InputError(f"this is HTML or XML; {_EXPECTED}. Save it as .xlsx or .csv")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), remarks


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Digits and separators leave every other byte of UTF-16 zero.
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > 4 * min(even, odd) + min(len(data), 4000) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"
