"""Polars and pandas frames as tables, without importing either."""

from decimal import Decimal
from typing import Any

from pfsp_rs.reading import _cells, _limits
from pfsp_rs.reading._cells import as_cell
from pfsp_rs.reading._grid import Grid
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.margins import without_margins
from pfsp_rs.reading._tables.table import Table


def is_frame(value: object) -> bool:
    return any(
        kind.__name__ == "DataFrame" and kind.__module__.startswith(("polars", "pandas"))
        for kind in type(value).__mro__
    )


def frame_table(frame: Any, options: Options) -> Table:
    _limits.check_cells(*frame.shape)
    headings = [_cells.as_text(as_cell(name)) for name in frame.columns]
    unnamed = (
        [str(column) for column in range(len(headings))],
        [f"column_{column}" for column in range(len(headings))],
    )
    if headings in unnamed:
        headings = [f"M{column + 1}" for column in range(len(headings))]
    if hasattr(frame, "iter_rows"):
        rows = frame.rows()
    else:
        rows = frame.astype(object).where(frame.notna(), None).to_numpy().tolist()
        # A pandas index names the rows, unless it only counts them or is left from a filter.
        if any(frame.index.names) or frame.index.dtype.kind != "i":
            levels = [frame.index.get_level_values(k).tolist() for k in range(frame.index.nlevels)]
            rows = [[*labels, *row] for *labels, row in zip(*levels, rows, strict=True)]
            headings = [*(str(name or "") for name in frame.index.names), *headings]
    cells = [[as_cell(float(v) if isinstance(v, Decimal) else v) for v in row] for row in rows]
    return without_margins(Table(Grid.of(cells, "frame"), headings, options))
