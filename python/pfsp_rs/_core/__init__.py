"""The Rust core. Import checkers cannot see a bare extension, so it has this folder."""

from pfsp_rs._core._core import *  # noqa: F403
