"""One instance, from its table of times and the tables around it."""

from dataclasses import replace
from typing import NamedTuple

from pfsp_rs.errors import InputError
from pfsp_rs.reading._draft import Draft
from pfsp_rs.reading._options import Options
from pfsp_rs.reading._parallel import add_machines
from pfsp_rs.reading._parts import Look, Part
from pfsp_rs.reading._tables import (
    changeovers,
    details,
    given,
    long,
    machines,
    orders,
    several_lines,
    wide,
)
from pfsp_rs.reading._tables.attributes import add_attributes
from pfsp_rs.reading._tables.columns import counted_in
from pfsp_rs.reading._tables.operations import long_shape
from pfsp_rs.reading._tables.orientation import turned, with_jobs_in_rows
from pfsp_rs.reading._tables.power import is_power, power_in
from pfsp_rs.reading._tables.record import Record
from pfsp_rs.reading._tables.references import References
from pfsp_rs.reading._tables.routes import check_not_routes, without_machine_columns
from pfsp_rs.reading._tables.routing import Routing, on_sheet
from pfsp_rs.reading._tables.shifts.calendars import Calendars
from pfsp_rs.reading._tables.table import Table
from pfsp_rs.reading._tables.work import timed

_UNMATCHED = "it seems to hold changeovers, but names none of the jobs or their families"
_SCHEDULE = {"position", "job", "machine", "start", "end", "duration"}
_TRACES_OF_RULES = {"paused", "setup_start", "leave", "resource", "line", "speed"}
_FRONT = {"makespan", "energy_kj", "knee"}
_LEFT_OUT = {
    "ignore": Look("ignore", "the user's choice"),
    "instance": Look("ignore", "it belongs to another instance"),
    "hidden": Look("ignore", "its sheet is hidden"),
    "rival": Look("ignore", "it may hold the processing times", ["times", "ignore"]),
    "unmatched": Look("ignore", _UNMATCHED, ["ignore"]),
}
"""By what is known of a table beforehand. Or it is "changeovers", "shifts", "power",
"machines", "details" or ""."""


class Source(NamedTuple):
    times: Table
    link: orders.Link | None = None

    @property
    def jobs(self) -> Table:
        return self.times if self.link is None else self.link.orders


def assemble(source: Source, others: dict[Table, str], layout: list[Part]) -> Draft:
    """Adds to the layout as it goes, so that it shows how far a reading came that fails."""
    with on_sheet(source.times):
        draft = _Assembly(others, Record(layout)).read(source)
    draft.doubts += [part.doubt for part in layout if part.doubt]
    return draft


def _calendar_fault(table: Table, draft: Draft) -> str | None:
    """Why a table of shifts cannot be used. Where it is plainly meant to be, that is an error."""
    options = table.options
    try:
        Calendars(draft).add(table)
    except InputError as error:
        if given.table_role(table) or (options.start and table.name.casefold() == "shifts"):
            raise InputError(table.within(str(error))) from None
        return str(error)
    needs = [] if options.start else [options.spell("start", "YYYY-MM-DD HH:MM")]
    needs += [] if draft.time_unit or options.time_unit else [options.name("time_unit")]
    return f"it needs {' and '.join(needs)}" if needs else None


def _own_output(table: Table) -> str | None:
    """A plan that was saved as a table reads like one of times, and has lost its rules."""
    headings = set(table.headings or ())
    has_lost = headings >= _FRONT or (headings >= _SCHEDULE and headings & _TRACES_OF_RULES)
    if not has_lost or given.table_role(table):
        return None
    return (
        f"{table.where} is a finished plan, without the shifts, changeovers or other rules that it"
        " was made for. Use the plan's .json file or the original workbook. To go on without them,"
        f" give {table.options.spell_role(table.name, 'times', 'tables')}"
    )


class _Assembly:
    def __init__(self, others: dict[Table, str], record: Record) -> None:
        self._others, self._record = others, record

    def read(self, source: Source) -> Draft:
        if source.times.ambiguity is not None:
            raise InputError(source.times.ambiguity)
        (times, is_long), link = self._survey(source), source.link
        counted = counted_in(times)
        if link is not None:
            with on_sheet(link.orders):
                jobs = orders.survey(link, counted)
                self._record.add(
                    jobs, "orders", f"{jobs.called(link.column)} refers to {times.where}"
                )
                several_lines.check_line_column(jobs)
                times = orders.needed_rows(times, jobs, link.column)
        several_lines.check_line_column(times)
        routing = long.routing(times) if is_long else wide.routing(times)
        for column in times.having("stage") if is_long else ():
            self._record.unused.pop(times.called(column), None)
        for other in [] if is_long else self._having("", "rival", "instance"):
            check_not_routes(other, routing.runs.rows.shape, routing.jobs)
        routing = self._with_setups(self._with_machines(routing))
        if link is not None:
            with on_sheet(jobs):
                routing = orders.joined(routing, jobs, link.column)
        routing = self._with_details(routing, counted)
        self._record.check_given()
        draft = timed(routing)
        # Shifts and changeovers may name the machines that only an option brings.
        add_machines(draft, times.options)
        for table in routing.details:
            with on_sheet(table):
                add_attributes(draft, table)
        draft.unused = self._record.unused | draft.unused
        self._add_changeovers(draft, times, routing)
        self._add_calendars(draft, times.options)
        self._add_power(draft, routing)
        self._leave_out(draft, routing, times)
        return draft

    def _having(self, *kinds: str) -> list[Table]:
        return [table for table, kind in self._others.items() if kind in kinds]

    def _survey(self, source: Source) -> tuple[Table, bool]:
        table, key, doubt = source.times, None if source.link is None else source.link.key, None
        if key == orders.ACROSS:
            table, key = turned(table, labelled=True), 0
        elif shape := long_shape(table, key):
            table = long.survey(table, shape, lookup=key is not None)
            self._record.add(table, "times", "a row for each operation", _own_output(table))
            return table, True
        elif key is None:
            table, doubt = with_jobs_in_rows(without_machine_columns(table))
        table = wide.survey(table, key)
        side = "row" if table.body.flipped else "column"
        self._record.add(table, "times", f"a {side} for each machine", _own_output(table) or doubt)
        return table, False

    def _with_machines(self, routing: Routing) -> Routing:
        for table in self._having("machines", "", "rival", "power"):
            stated = self._others[table] == "machines"
            with on_sheet(table):
                free = stated or not given.table_role(table)
                found = machines.with_machines(routing, table, stated) if free else None
            if found is None:
                continue
            (routing, left_out), self._others[table], doubt = found, "machines", None
            if left_out and stated:
                self._record.unused |= dict.fromkeys(left_out, "")
            elif left_out:
                advice = table.options.spell_role(table.name, "machines", "tables")
                doubt = f"{table.where} is read without {' and '.join(left_out)}"
                doubt += f". If that is right, give {advice}"
            self._record.mention(table, "machines", "it lists parallel machines", doubt)
        return routing

    def _with_setups(self, routing: Routing) -> Routing:
        for table in self._having("", "changeovers", "details", "rival", "power", "machines"):
            with on_sheet(table):
                cells = details.fixed_setups(References(table), routing)
            if cells is not None:
                if self._others[table] not in ("power", "machines"):
                    del self._others[table]
                    self._record.mention(table, "details", "it holds setups by machine")
                notes = [*routing.notes, f"setups from {table.where}"]
                routing = replace(routing, setups=[*routing.setups, cells], notes=notes)
        return routing

    def _with_details(self, routing: Routing, counted: set[str]) -> Routing:
        jobs = routing.jobs or [str(job + 1) for job in range(len(routing.runs.rows))]
        for other in self._having("", "details", "hidden"):
            stated = self._others[other] == "details"
            with on_sheet(other):
                if table := details.survey(References(other), jobs, counted, stated):
                    del self._others[other]
                    self._record.add(table, "details", "it lists the same jobs")
                    table = details.by_job(table, table.having("job")[0], jobs)
                    routing = replace(routing, details=[*routing.details, table])
                elif stated:
                    raise InputError(
                        f"{other.body.extent()}: expected the names of the jobs or products, beside"
                        " their quantities, due dates or the like"
                    )
        return routing

    def _add_changeovers(self, draft: Draft, times: Table, routing: Routing) -> None:
        tables = []
        for table in self._having("changeovers"):
            titled = changeovers.is_titled(table)
            meant = given.table_role(table) or (titled and table.body.sheet == times.body.sheet)
            if meant or times.options.setups is not None or changeovers.concerns(table, draft):
                del self._others[table]
                self._record.mention(table, "changeovers", "its labels or its title")
                tables.append(table)
            else:
                self._others[table] = "unmatched" if titled else ""
        if tables and times.options.setups is None:
            source = changeovers.add_changeovers(draft, tables, times.options)
            for table in routing.details:
                for column in table.guessed("ignore"):
                    if table.called(column) == source:
                        table.decide(column, "family", "the changeovers go by it")

    def _add_calendars(self, draft: Draft, options: Options) -> None:
        draft.start, draft.timezone = options.start, options.timezone
        calendars, used = Calendars(draft), []
        for table in self._having("shifts"):
            del self._others[table]
            if fault := _calendar_fault(table, draft):
                advice = options.spell_role(table.name, "ignore", "tables")
                doubt = f"{table.where} is NOT used: {fault}. To do without it, give {advice}"
                self._record.mention(table, "shifts", "its name and its cells", doubt)
            else:
                self._record.mention(table, "shifts", "its name and its cells")
                calendars.add(table)
                used.append(table.where)
        if used:
            calendars.fill(draft)
            draft.notes.append(f"working hours from {', '.join(used)}")

    def _add_power(self, draft: Draft, routing: Routing) -> None:
        listed = self._having("machines")
        tables = [*self._having("power"), *filter(is_power, listed)]
        for table in listed:
            del self._others[table]
        if not tables:
            return
        for table in self._having("power"):
            del self._others[table]
            found, doubt = details.bearing(References(table), routing), None
            if found and not given.table_role(table):
                roles = ["machines"] * ("machines" in found.others) + ["power"]
                advice = table.options.ask_role(table.name, *roles, option="tables")
                doubt = f"{table.where} is read for its power, but {found.evidence}. {advice}"
            self._record.mention(table, "power", "it gives machines their kW", doubt)
        unit = draft.time_unit or tables[0].options.time_unit
        try:
            draft.power = power_in(tables, draft.machines, unit)
            draft.notes.append(f"power from {', '.join(table.where for table in tables)}")
        except InputError as error:
            advice = tables[0].options.spell_role(tables[0].name, "ignore", "tables")
            draft.power = f"{error}. To do without the table, give {advice}"
            draft.unused[tables[0].where] = f" ({error})"

    def _leave_out(self, draft: Draft, routing: Routing, times: Table) -> None:
        for table, kind in self._others.items():
            found = _LEFT_OUT[kind] if kind else details.bearing(References(table), routing)
            role, evidence, others = found or Look("ignore", "nothing in it bears on the jobs")
            advice = others and table.options.ask_role(table.name, *others, option="tables")
            doubt = f"{table.where} is left out, but {evidence}. {advice}" if others else None
            self._record.mention(table, role, evidence, doubt)
            if kind != "instance":
                beside = table.body.sheet == times.body.sheet
                draft.unused[table.body.extent() if beside else f"sheet {table.body.sheet}"] = ""
