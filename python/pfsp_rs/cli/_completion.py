"""The values that a shell offers for a flag."""

from collections.abc import Callable, Collection

from pfsp_rs.taillard import _table


def one_of(names: Collection[str]) -> Callable[[str], list[str]]:
    return lambda incomplete: [name for name in names if name.startswith(incomplete)]


def several_of(names: Collection[str]) -> Callable[[str], list[str]]:
    """With commas between."""

    def complete(incomplete: str) -> list[str]:
        before, comma, last = incomplete.rpartition(",")
        return [before + comma + name for name in one_of(names)(last)]

    return complete


def taillard_or_file(incomplete: str) -> list[str]:
    """Offers nothing until it is plainly a Taillard name, so that the shell offers files."""
    return one_of(_table())(incomplete) if incomplete[:3] in ("ta0", "ta1") else []
