"""Readers and writers."""

from pfsp_rs.io._read import read, read_all
from pfsp_rs.io._results import load_result

__all__ = ["load_result", "read", "read_all"]
