"""The columns by which one table speaks of the rows of another."""

from collections.abc import Collection, Iterable

from pfsp_rs.reading import _labels
from pfsp_rs.reading._tables.columns import stated_roles
from pfsp_rs.reading._tables.table import Table

_FIRST_COLUMNS = 12
_NAMING = ("job", "id", "product")


def keys(names: Iterable[str] | None) -> list[str]:
    """A spreadsheet drops the zeros before a code on one sheet, and not on another."""
    found = map(_labels.key, names or ())
    return [key.lstrip("0") or "0" if key.isdecimal() else key for key in found]


class References:
    def __init__(self, table: Table) -> None:
        self.table, self.roles = table, stated_roles(table)
        self.columns = {
            column: keys(table.body.column_text(column))
            for column in range(table.body.width)
            if self._may_name(column)
        }
        """Each column of names, as their keys."""
        self.is_report = "outcome" in self.roles or {"position", "start", "end"} <= {
            *keys(table.headings)
        }
        """Such as a saved plan, which follows from the jobs and adds nothing to them."""

    def _may_name(self, column: int) -> bool:
        """Counts and times do not: they would match others by chance."""
        body, role = self.table.sample.body, self.roles[column]
        if role in _NAMING:
            return True
        if column >= _FIRST_COLUMNS or role not in (None, "family", "other"):
            return False
        codes = column < 3 and min(map(len, body.column_text(column))) > 3
        return bool(codes or 2 * body.worded[:, column].sum() > body.height)

    def matching(self, names: Collection[str], heading: str = "") -> int | None:
        """The column in which most cells are among the names: half, or any under that heading."""
        shares = {
            column: sum(text in names for text in texts) / (sum(map(bool, texts)) or 1)
            for column, texts in self.columns.items()
        }
        best = max(shares, key=lambda c: (self.roles[c] == "product", shares[c]), default=None)
        if best is None or not shares[best]:
            return None
        headed = self.roles[best] == "product" or (heading and self.table.heading(best) == heading)
        return best if shares[best] >= 0.5 or headed else None

    def listing(self, machines: Collection[str]) -> list[str]:
        """The column that lists the machines, if one of the first does."""
        body = self.table.body
        for column in range(min(3, body.width)):
            texts = keys(body.column_text(column)) if body.worded[:, column].any() else []
            if 2 * len(set(texts) & set(machines)) >= min(len(texts), len(machines)) > 0:
                return texts
        return []
