"""The likeliest code page of text that is not UTF-8, and whether another fits as well."""

import re
import unicodedata

from pfsp_rs.reading import _cells, _labels, _units
from pfsp_rs.reading._options import Options

_WESTERN = ("äöüß", "àâçéèêëîïôùûœ", "áéíñóúü", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé")
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": ("ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž", "áäčďéíľňóôšťúýž"),
    "cp1254": ("çğıi̇öşü",),
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
}
"""The letters of each language that a Latin code page is used for."""
_OTHER_PAGES = ("cp1251", "cp932", "gb18030", "cp949", "big5", "cp1253", "cp1256", "cp1255")
_COMMON = {
    "gb18030": (0xB0, 0xD7),
    "cp949": (0xB0, 0xC8),
    "big5": (0xA4, 0xC6),
    "cp932": (0x82, 0x98),
    "cp1255": (0xE0, 0xFA),
    "cp1256": (0xC1, 0xED),
}
"""The first bytes of the everyday letters."""
_SIGNS = "\xa0–’°€£"
_PLENTY = 400
"""So many bytes of names are enough for letter counts to tell the script."""


def guess(data: bytes, options: Options) -> tuple[str, str | None]:
    """The code page, and a doubt unless the evidence leaves no other."""
    # Text in a code page is hardly ever valid UTF-8 for long, so a few faults are stray bytes.
    letters = [char for char in data[:500_000].decode(errors="replace") if not char.isascii()]
    if 4 * letters.count("\ufffd") < len(letters):
        return "utf-8", None
    fields = (field for field in re.split(rb"[,;\t\r\n]", data[:500_000]) if not field.isascii())
    sample = b"\n".join(dict.fromkeys(fields))
    readings = {}
    for page in (*_ALPHABETS, *_OTHER_PAGES):
        try:
            readings[page] = sample.decode(page)
        except UnicodeDecodeError:
            continue
    # A heading that makes sense is better evidence than letter counts in a few names.
    headed = [page for page, text in readings.items() if _has_known_heading(text)]
    spelled = [page for page in headed or readings if _spells_a_language(readings[page], page)]
    if fitting := spelled or headed:
        windows = [page for page in fitting if page.startswith("cp12")] or fitting
        return windows[0], _doubt(windows, readings, options)
    latin = [page for page in readings if page in _ALPHABETS]
    latin.sort(key=lambda page: _oddities(readings[page]))
    others = [page for page in _OTHER_PAGES if page in readings]
    if not others or not re.search(rb"[\x80-\xff]{2}|[\x81-\x9f][\x40-\xff][\x81-\x9f]", sample):
        return latin[0], _doubt(latin, readings, options)
    others, counted = _by_likelihood(others, readings, sample)
    if not re.search(rb"[\x80-\xff]{4}|(?<![a-z])[\x80-\xff]{2}", sample):
        return latin[0], _doubt([*latin[:3], *others], readings, options)
    return others[0], None if counted else _doubt([*others, *latin[:3]], readings, options)


def _by_likelihood(
    pages: list[str], readings: dict[str, str], sample: bytes
) -> tuple[list[str], bool]:
    """The pages of other scripts, and whether there are enough letters to be sure of the first."""
    import charset_normalizer

    best = charset_normalizer.from_bytes(sample, cp_isolation=pages).best()
    counted = best is not None and len(sample) > _PLENTY
    if not counted:
        pages = [page for page in pages if _is_worded(readings[page])] or pages
    usual = {page for page in pages if counted or _is_usual(readings[page], page)}
    return sorted(pages, key=lambda p: (p not in usual, readings[p] != str(best))), counted


def _doubt(pages: list[str], readings: dict[str, str], options: Options) -> str | None:
    """Shows one name in each of the code pages, where they differ."""
    lines = zip(*(readings[page].split("\n")[:200] for page in pages), strict=False)
    names = max(lines, key=lambda spellings: len(set(spellings)))
    first, *others = (
        f"{_cells.shown(name)} in {pages[names.index(name)]}" for name in dict.fromkeys(names)
    )
    if not others:
        return None
    return (
        f"the code page is a guess, so names may be garbled: {first} would be"
        f" {', '.join(others)}. Name the right one with {options.name('encoding')}"
    )


def _has_known_heading(text: str) -> bool:
    lines = (_units.BRACKETS.sub("", line) for line in text.splitlines()[:50])
    return any(
        len(line) > 1 and not line.isascii() and _is_worded(line) and _labels.role(line)
        for line in lines
    )


def _is_worded(text: str) -> bool:
    return all(char.isalpha() or char.isascii() for char in text)


def _is_usual(text: str, page: str) -> bool:
    """Whether a few names are as names are in that script, where letter counts cannot tell."""
    foreign = "".join(char if not char.isascii() else " " for char in text)
    if page in ("cp1251", "cp1253"):
        words = foreign.split()
        return all(word[1:].islower() or len(word) == 1 for word in words) and not foreign.islower()
    codes, (low, high) = [c.encode(page, "replace") for c in foreign if c != " "], _COMMON[page]
    rare = page in ("gb18030", "cp949") and any(code[-1] < 0xA1 for code in codes)
    return not rare and all(low <= code[0] <= high for code in codes)


def _spells_a_language(text: str, page: str) -> bool:
    """Whether the accented letters are one language's, and stand among plain ones."""
    text = re.sub(r"\b[cm]?m[²³]|\bµm", " ", text)
    letters = {char for char in text if not char.isascii() and char not in _SIGNS}
    lower = {char.lower()[0] for char in letters}
    words = re.findall(r"[^\W\d_]+", re.sub(f"[{_SIGNS}]", " ", text))
    accented = [word for word in words if not word.isascii()]
    foreign = [len(word) for word in accented if len(word) > 1 and not any(map(str.isascii, word))]
    mixed = not foreign or (max(foreign) < 3 and 2 * len(foreign) < len(accented))
    spelled = any(lower <= set(alphabet) for alphabet in _ALPHABETS.get(page, ()))
    return mixed and spelled and not _oddities(text)


def _oddities(text: str) -> int:
    """How many characters are out of place in a word: symbols, and capitals after small letters."""
    return sum(
        before.islower()
        if char.isupper()
        else unicodedata.category(char) != "Ll" and after.isalpha()
        for before, char, after in zip(f" {text}", text, f"{text[1:]} ", strict=False)
        if not char.isascii() and char not in _SIGNS
    )
