"""A table as CSV that a spreadsheet opens without surprises."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from itertools import chain

from pfsp_rs.model._types import Records

_FORMULA_START = re.compile(r"\s*[=+\-@']|[\t\r]")


def csv_text(records: Records) -> str:
    return csv_rows(list(records), zip(*records.values(), strict=True))


def csv_rows(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    buffer = io.StringIO()
    csv.writer(buffer).writerows(map(_cell, row) for row in chain([header], rows))
    text = buffer.getvalue()
    # Excel takes CSV for UTF-8 only after a byte order mark, which plain ASCII can do without.
    return text if text.isascii() else f"\ufeff{text}"


def _cell(value: object) -> object:
    if isinstance(value, str) and _FORMULA_START.match(value):
        return f"'{value}"
    if isinstance(value, datetime):
        return value.isoformat(" ", "milliseconds" if value.microsecond else "seconds")
    return int(value) if isinstance(value, float) and value.is_integer() else value
