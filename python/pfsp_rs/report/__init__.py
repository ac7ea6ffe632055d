"""Reports: on a study or any table of results, and on the published study, rerun."""

from pfsp_rs.writing import _matplotlib  # noqa: F401

# isort: split

from pfsp_rs.report._paper.reproduce import reproduce
from pfsp_rs.report._write import write

__all__ = ["reproduce", "write"]
