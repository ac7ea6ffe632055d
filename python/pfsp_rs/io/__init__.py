"""The front doors for files: instances in, and saved results back."""

from pfsp_rs.io._load import load_result
from pfsp_rs.io._read import read, read_all

__all__ = ["load_result", "read", "read_all"]
