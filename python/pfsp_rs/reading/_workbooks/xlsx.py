"""The marks of an Office Open XML workbook."""

import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from pfsp_rs.reading._cells import UNCALCULATED
from pfsp_rs.reading._grid import column_number
from pfsp_rs.reading._workbooks.marks import Marks, shows_time

_DATE_AND_TIME = "22"
_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,9})")
_MARKED = re.compile(rb"""t=["']e["']|hidden=["'][1t]|[<:]f[ >/]""")
_STALE = re.compile(rb"""fullCalcOnLoad=["'][1t]""")


def members(archive: ZipFile) -> dict[str, str]:
    """Each sheet's member of the archive."""
    paths = targets(archive.read("xl/_rels/workbook.xml.rels"))
    return {
        sheet.attrib["name"]: paths.get(identity, "")
        for sheet in _elements(archive.read("xl/workbook.xml"), "sheet")
        for key, identity in sheet.items()
        if key.endswith("}id")
    }


def targets(relations: bytes) -> dict[str, str]:
    found = {
        each.attrib["Id"]: each.attrib["Target"] for each in _elements(relations, "Relationship")
    }
    return {key: "xl/" + path.lstrip("/").removeprefix("xl/") for key, path in found.items()}


def marks(archive: ZipFile) -> dict[str, Marks]:
    timed, found = _timed_styles(archive), {}
    stale = _STALE.search(archive.read("xl/workbook.xml")) is not None
    for sheet, member in members(archive).items():
        xml = archive.read(member) if member in archive.NameToInfo else b""
        # Most sheets have nothing of the kind, and a search is far quicker than a parse.
        found[sheet] = (
            _scan(xml, timed, stale) if xml and (timed or _MARKED.search(xml)) else Marks()
        )
    return found


def _scan(xml: bytes, timed: set[str], stale: bool) -> Marks:
    found, zeros, row = Marks(), [], -1
    for element in _elements(xml, "row", "col"):
        hidden = element.get("hidden") in ("1", "true")
        if _name(element) == "col":
            span = range(int(element.attrib["min"]) - 1, int(element.attrib["max"]))
            found.hidden_columns += [span] * hidden
            continue
        row, column = int(element.get("r", row + 2)) - 1, -1
        found.hidden_rows += [range(row, row + 1)] * hidden
        for cell in element:
            address = _ADDRESS.fullmatch(cell.get("r", ""))
            column = column_number(address[1]) - 1 if address else column + 1
            content, kind = {_name(part): part.text for part in cell}, cell.get("t")
            if cell.get("s") in timed:
                found.timed.append((row, column))
            if kind == "e" and (content.get("v") or "f" not in content):
                found.errors[row, column] = content.get("v") or "#N/A"
            elif "f" not in content or "is" in content or (kind == "str" and "v" in content):
                continue
            elif not content.get("v"):
                found.errors[row, column] = UNCALCULATED
            elif content["v"] == "0":
                zeros.append((row, column))
            else:
                stale = False
        element.clear()
    # Writers that cannot calculate store 0 for every formula, and ask the next reader to do it.
    found.errors |= dict.fromkeys(zeros if stale else (), UNCALCULATED)
    return found


def _timed_styles(archive: ZipFile) -> set[str]:
    if "xl/styles.xml" not in archive.NameToInfo:
        return set()
    formats, styles = {_DATE_AND_TIME}, set()
    for element in _elements(archive.read("xl/styles.xml"), "numFmt", "cellXfs"):
        if shows_time(element.get("formatCode", "")):
            formats.add(element.attrib["numFmtId"])
        styles |= {str(k) for k, style in enumerate(element) if style.get("numFmtId") in formats}
    return styles


def _elements(xml: bytes, *names: str) -> Iterator[Element]:
    return (element for _, element in iterparse(io.BytesIO(xml)) if _name(element) in names)


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2]
