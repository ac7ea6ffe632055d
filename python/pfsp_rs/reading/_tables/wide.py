"""The usual table: a row for each job and a column for each machine, or the other way round."""

from collections.abc import Sequence
from dataclasses import replace

from pfsp_rs.errors import InputError
from pfsp_rs.model import _text
from pfsp_rs.model._types import Floats
from pfsp_rs.reading import _labels, _limits
from pfsp_rs.reading._draft import PER_JOB, Draft
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._tables.attributes import add_attributes
from pfsp_rs.reading._tables.columns import ask_role, given_roles, wide_roles
from pfsp_rs.reading._tables.margins import ends_with_extreme, ends_with_sums, without_margins
from pfsp_rs.reading._tables.orientation import with_jobs_in_rows
from pfsp_rs.reading._tables.routes import check_route_column, without_machine_columns
from pfsp_rs.reading._tables.table import Table
from pfsp_rs.reading._tables.values import Values, fill_gaps


def read_wide(table: Table, options: Options) -> Draft:
    table = with_jobs_in_rows(without_machine_columns(table), options)
    if table.body.flipped:
        table = without_margins(table)
    if not table.body.height or not table.body.width:
        raise InputError("the table has headings, but no times")
    # Some of the columns may turn out not to be machines.
    if not _limits.allows(table.body.height - 10, table.body.width - 50):
        _limits.check_size(table.body.height, table.body.width, table.body.extent())
    return _read_rows(table, options)


def _read_rows(table: Table, options: Options) -> Draft:
    roles = wide_roles(table, options)
    check_route_column(table, roles)
    candidates = _having(roles, "machine", "doubtful", "unheaded")
    if not candidates:
        raise InputError(f"{table.body.extent()}: expected a column of times for each machine")
    values = Values(table, [*candidates, *_having(roles, *PER_JOB)], options)
    _settle_doubts(table, roles, values, options)
    machines = _having(roles, "machine")
    _limits.check_size(table.body.height, len(machines), table.body.extent())
    times = values.times(machines)

    if _ends_with_summary(table, roles, times):
        dropped = [*table.dropped, f"the totals in {table.body.row_place(-1)}"]
        return _read_rows(replace(table.rows(slice(-1)), dropped=dropped), options)
    if _ends_with_totals_column(table, machines, times, options):
        roles[machines.pop()], times = "total", times[:, :-1]

    draft = Draft(times, time_unit=values.unit)
    if _labels.sorted_as_text(headings := list(map(table.heading, machines))):
        order = sorted(range(len(machines)), key=lambda at: _labels.natural(headings[at]))
        machines, draft.times = [machines[at] for at in order], times[:, order]
        draft.notes.append("machines put in the order of their numbers")
    _name_jobs(draft, table, roles, options)
    _name_machines(draft, table, machines)
    fill_gaps(draft, lambda job, machine: table.body.place(job, machines[machine]), options)
    add_attributes(draft, table, roles, values, options)
    draft.notes += [*values.notes, *table.notes]
    return draft


def _having(roles: Sequence[str], *wanted: str) -> list[int]:
    return [column for column, role in enumerate(roles) if role in wanted]


def _settle_doubts(table: Table, roles: list[str], values: Values, options: Options) -> None:
    """A column in doubt is a total if it adds up. Otherwise only the user knows."""
    machines = _having(roles, "machine")
    for column in _having(roles, "doubtful", "unheaded"):
        numeric = not table.body.worded[:, column].any()
        if not (machines and numeric):
            raise ask_role(table, column, options)
        if not ends_with_sums(values.times([*machines, column]).T):
            raise ask_role(table, column, options)
        roles[column] = "total"


def _ends_with_summary(table: Table, roles: list[str], times: Floats) -> bool:
    """Whether the last row is a total that does not say so, or not in a known language."""
    names = table.body.column_text(roles.index("job")) if "job" in roles else [""]
    if _labels.in_series(names[-1], names[:-1]):
        return False
    return ends_with_sums(times) or ends_with_extreme(names, times)


def _ends_with_totals_column(
    table: Table, machines: list[int], times: Floats, options: Options
) -> bool:
    last, *others = (table.heading(column) for column in reversed(machines))
    if _labels.is_machine(last) or _labels.in_series(last, others):
        return False
    given = machines[-1] in given_roles(table, options)
    return not given and ends_with_sums(times.T)


def _name_jobs(draft: Draft, table: Table, roles: list[str], options: Options) -> None:
    if "job" not in roles:
        draft.notes.append("jobs numbered from 1")
        return
    column = roles.index("job")
    names, source = table.body.column_text(column), table.called(column)
    if "" in names:
        raise InputError(
            f"{table.body.place(names.index(''), column)}: expected a job's name. To number the"
            f" jobs instead, give {options.spell_role(table.key(column), 'ignore')}"
        )
    for row in (0, len(names) - 1):
        if _labels.role(names[row]) == "setup":
            raise InputError(
                f"{table.body.row_place(row)}: {names[row]!r} is not a job. Add a fixed setup to"
                " each time, or give changeovers as a from-to table"
            )
    draft.job_names = _labels.distinct(names)
    draft.notes.append(f"names from {source}")
    renamed = [new for new, old in zip(draft.job_names, names, strict=True) if new != old]
    if 2 * len(renamed) >= len(names) > 3:
        raise InputError(
            f"most names in {source} repeat. If a row is one operation, name the columns' roles"
            f" (job, machine and time) with {options.name('columns')}. If it is one job, give"
            f" {options.spell_role(table.key(column), 'ignore')}"
        )
    if renamed:
        draft.notes.append(f"repeated names became {_text.listed(renamed)}")


def _name_machines(draft: Draft, table: Table, machines: list[int]) -> None:
    if table.headings is not None:
        draft.machine_names = _labels.distinct(
            _labels.split_unit(table.heading(column))[0] or str(number)
            for number, column in enumerate(machines, 1)
        )
        draft.notes.append(f"machines {_text.listed(draft.machine_names, most=8)}")
