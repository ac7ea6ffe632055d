"""Bytes as text, whatever they were saved with."""

import codecs
import re
import unicodedata

from pfsp_rs.errors import InputError
from pfsp_rs.reading import _labels
from pfsp_rs.reading._options import Options

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN_PAGES = ("cp1252", "cp1250", "cp1254", "mac_roman", "cp850")
_OTHER_PAGES = ("cp1251", "cp932", "gb18030", "cp949", "big5", "cp1253", "cp1256", "cp1255")
_FOREIGN = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"\x1f\x8b": "a compressed archive",
    b"PAR1": "a Parquet file",
}
_EXPECTED = "expected a table, a workbook, a benchmark file or JSON"


def decode(data: bytes, options: Options) -> tuple[str, list[str]]:
    """The text with plain line ends, and a note if its encoding had to be guessed."""
    for start, kind in _FOREIGN.items():
        if data.startswith(start):
            raise InputError(f"this is {kind}; {_EXPECTED}")
    notes, errors = [], "strict"
    encoding = options.encoding or _evident_encoding(data)
    if encoding is None:
        encoding, errors = _likely_encoding(data), "replace"
        option = options.name("encoding")
        notes.append(f"text taken as {encoding} (if names look wrong, give {option})")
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
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), notes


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


def _likely_encoding(data: bytes) -> str:
    # Text in a code page is hardly ever valid UTF-8 for long, so a few faults are stray bytes.
    letters = [char for char in data[:500_000].decode(errors="replace") if not char.isascii()]
    if 4 * letters.count("\ufffd") < len(letters):
        return "utf-8"
    fields = (field for field in re.split(rb"[,;\t\r\n]", data[:500_000]) if not field.isascii())
    sample = b"\n".join(dict.fromkeys(fields))
    readings = {}
    for page in (*_LATIN_PAGES, *_OTHER_PAGES):
        try:
            readings[page] = sample.decode(page)
        except UnicodeDecodeError:
            continue
    # A heading that makes sense is better evidence than letter counts in a few names.
    for page, text in readings.items():
        if any(
            _labels.role(line)
            for line in text.splitlines()[:50]
            if len(line) > 1 and _is_worded(line)
        ):
            return page
    if not re.search(rb"[\x80-\xff]{4}|[\x81-\x9f][\x40-\xff][\x81-\x9f]", sample):
        return min(
            (page for page in _LATIN_PAGES if page in readings),
            key=lambda page: _oddities(readings[page]),
        )
    import charset_normalizer

    pages = [page for page in _OTHER_PAGES if page in readings]
    best = charset_normalizer.from_bytes(sample, cp_isolation=pages).best() if pages else None
    return best.encoding if best else next(iter(readings))


def _is_worded(line: str) -> bool:
    return all(char.isalpha() or char.isascii() for char in line)


def _oddities(text: str) -> int:
    """How many characters are out of place in a word: symbols, and capitals after small letters."""
    return sum(
        before.islower()
        if char.isupper()
        else unicodedata.category(char) != "Ll" and after.isalpha()
        for before, char, after in zip(f" {text}", text, f"{text[1:]} ", strict=False)
        if not char.isascii() and char not in "\xa0–’"
    )
