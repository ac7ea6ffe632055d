"""The front doors for files: instances in, and saved results back."""

from pfsp_rs.io._layout import Layout
from pfsp_rs.io._load import load_result
from pfsp_rs.io._read import inspect, read, read_all

__all__ = ["Layout", "inspect", "load_result", "read", "read_all"]
