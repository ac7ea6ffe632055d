"""How large an input may be. Each check runs before the memory that it guards is taken."""

from pfsp_rs import _core
from pfsp_rs.errors import InputError

FILE_BYTES = 100_000_000
UNPACKED_BYTES = 300_000_000
JOBS = min(50_000, _core.MAX_JOBS)
MACHINES = 1_000
OPERATIONS = 2_000_000
CELLS = 10_000_000


def check_bytes(size: int, limit: int = FILE_BYTES, what: str = "the file") -> None:
    if size > limit:
        raise InputError(f"{what} is larger than the limit of {limit // 10**6} MB")


def allows(jobs: int, machines: int) -> bool:
    return jobs <= JOBS and machines <= MACHINES and jobs * machines <= OPERATIONS


def check_size(jobs: int, machines: int, place: str) -> None:
    if not allows(jobs, machines):
        raise InputError(
            f"{place}: {jobs:,} jobs x {machines:,} machines is past the limit of {JOBS:,} jobs,"
            f" {MACHINES:,} machines and {OPERATIONS:,} operations"
        )


def check_cells(rows: int, columns: int) -> None:
    if rows * columns > CELLS:
        raise InputError(
            f"the data spans {rows:,} rows x {columns:,} columns, past the limit of {CELLS:,} cells"
        )
