"""What the page shows of a desk, in sections. Only those that change are made and sent again."""

from collections.abc import Callable
from typing import Any

from pfsp_rs.app import _command, _figures, _settings, _sheet_view
from pfsp_rs.app._desk import Desk
from pfsp_rs.app._search import OrderSearch
from pfsp_rs.app._words import message
from pfsp_rs.app._work import Work
from pfsp_rs.energy import Plan
from pfsp_rs.energy._wording import assumptions
from pfsp_rs.errors import InputError
from pfsp_rs.instance import Instance
from pfsp_rs.model import _text
from pfsp_rs.result import Result
from pfsp_rs.writing._charts.page import chart_data
from pfsp_rs.writing._summary import Lines, shown_without_doubts

_MOST_BARS = 200_000


class View:
    """Of one connection."""

    def __init__(self, desk: Desk) -> None:
        self._desk, self._sent, self._with_path = desk, dict[str, object](), False
        self._made: dict[str, tuple[tuple[object, ...], Any]] = {}

    def news(self, with_work: bool = True) -> dict[str, Any]:
        desk, sections = self._desk, dict[str, Any]()
        if with_work:
            empty = dict.fromkeys(("file", "sheet", "form", "plan", "front"))
            sections = self._sections(desk.in_view) if desk.past else empty
        sections["notice"] = self._once("notice", self._notice, desk.notice)
        news = {name: new for name, new in sections.items() if self._sent.get(name, ...) is not new}
        self._sent |= news
        return news | {"status": _status(desk)}

    def show_path(self, shown: bool) -> None:
        """Only on demand, as the critical path takes a third of a drag's time here."""
        self._with_path = bool(shown)

    def details(self) -> dict[str, Any]:
        """What is seldom in view, and so not worth a drag's time."""
        work = self._desk.in_view
        return {
            "machines": list(map(_text.printable, work.shown._timetable.machines)),
            "summary": shown_without_doubts(work.shown._lines()),
            "commands": _commands(work),
        }

    def _once(self, name: str, make: Callable[[], Any], *sources: object) -> Any:
        """It is made anew when one of its sources is another object."""
        old = self._made.get(name)
        if old is None or any(a is not b for a, b in zip(old[0], sources, strict=True)):
            self._made[name] = sources, make()
        return self._made[name][1]

    def _sections(self, work: Work) -> dict[str, Any]:
        reading, table = work.reading, self._desk.table
        makers: dict[str, tuple[Any, ...]] = {
            "file": (lambda: _sheet_view.file(work), reading, work.recalled),
            "sheet": (lambda: _sheet_view.sheet(work, *table), reading, table),
            "form": (lambda: _form(work), reading, work.choices, work.files, work.front),
            "plan": (lambda: self._plan(work), reading, work.plan, self._with_path),
            "front": (lambda: _front(work), reading, work.front, work.point),
        }
        return {name: self._once(name, *maker) for name, maker in makers.items()}

    def _notice(self) -> dict[str, Any] | None:
        notice = self._desk.notice
        return notice and notice._asdict() | {"text": message(notice.text)}

    def _plan(self, work: Work) -> dict[str, Any] | None:
        if work.reading.instance is None:
            return None

        def in_the_file() -> Result | Plan:
            return work.in_the_file_s_order("", with_pins=False).shown

        plan, timetable = work.shown, work.shown._timetable
        of_the_file = self._once("of the file", in_the_file, work.instance, work.objective)
        drawn = timetable.start.size <= _MOST_BARS
        tardiness = [] if timetable.tardiness is None else timetable.tardiness.tolist()
        return {
            "cards": _figures.cards(plan, of_the_file),
            "chart": chart_data(timetable, self._with_path) if drawn else None,
            "order": plan.sequence,
            "names": list(map(_text.printable, timetable.jobs)),
            "late": [_text.span(by, timetable.time_unit) if by else "" for by in tardiness],
            "pinned": work.pinned,
            "started": work.started,
            "pinnable": _pinnable(work.instance),
            "timed": isinstance(plan, Plan),
            "standing": _standing(work),
        }


def _status(desk: Desk) -> dict[str, Any]:
    search, found = desk.search, None
    if search is not None:
        found = {"elapsed": search.progress.elapsed if search.progress else 0}
        found |= {"limit": search.time_limit, "of_order": isinstance(search, OrderSearch)}
    return {
        "search": found,
        "undo": len(desk.past) > 1 and _text.printable(desk.work.deed),
        "redo": bool(desk.undone) and _text.printable(desk.undone[-1].deed),
    }


def _pinnable(instance: Instance) -> bool:
    try:
        instance._check_pinnable()
    except InputError:
        return False
    return True


def _standing(work: Work) -> str:
    if not isinstance(plan := work.shown, Result):
        return "A plan for its energy. Its speeds and waits are for this order, so jobs stay put."
    pins = " with these pins" * bool(work.pinned)
    if plan._was_searched and plan.optimal:
        proviso = ", if the file was read rightly" * bool(plan.instance.doubts)
        return f"Proven: no plan{pins} is better by this objective{proviso}."
    if plan._was_searched:
        return (
            f"The best plan found{pins} in {_text.duration(plan.runtime)}. It is not proven best."
        )
    chosen = " Each job goes to the machine where it ends first." * plan.instance._has_choices
    if work.follows_the_file:
        first = ", with pinned jobs first" * bool(pins)
        return f"The file's own order{first}.{chosen} Solve to improve it."
    return f"Not solved since the last change.{chosen}"


def _commands(work: Work) -> Lines:
    found = []
    if work.command is not None:
        found.append(("Repeat the search", work.command))
    # Where jobs have a choice of machines, an order is not yet the plan.
    if isinstance(plan := work.shown, Result) and not (
        plan.instance._has_choices and (plan._was_searched or work.pinned)
    ):
        order = _command.jobs_text(plan.instance, plan.sequence)
        flags = {"objective": plan.objective, "sequence": order}
        found.append(("Get this very order", _command.command("evaluate", work, flags)))
    return [(label, _command.as_typed(words)) for label, words in found]


def _form(work: Work) -> dict[str, Any]:
    """The fields' texts, and for empty ones what the file says."""
    texts = {setting: text for (setting, key), text in work.choices.items() if not key}
    instance, own = work.reading.instance, dict[str, Any]()
    if instance is not None:
        rules = {label.lower(): text for label, text in instance._lines()}
        own = {name: rules.get(name) for name in ("holidays", "breaks")}
        own["shifts"] = _shifts_text(instance)
        own["start"] = instance.start and f"{instance.start:%Y-%m-%dT%H:%M}"
        own |= {name: getattr(instance, name) for name in ("timezone", "flow")}
        own["time_unit"] = _settings.UNITS.get(instance.time_unit or "", instance.time_unit)
    return {
        "texts": texts | {"objective": work.objective, "time_limit": work.time_limit},
        "own": {name: _text.printable(text) for name, text in own.items() if text},
        "lacking": [name for name in _settings.OBJECTIVES if name not in work.objectives],
        "files": {kind: file.name for kind, file in work.files.items()},
        "stale": work.front is not None and work.front_terms != work.terms,
        "powered": instance is not None and instance._power is not None,
    }


def _shifts_text(instance: Instance) -> str:
    """As they would be typed."""
    shifts, stages = instance.shifts or (), instance.machine_names
    if len(set(shifts)) < 2:
        return next(iter(shifts), None) or ""
    names = stages if len(shifts) == len(stages) else instance._resources.names
    pairs = zip(names, shifts, strict=True)
    return f" {_settings.SEPARATOR} ".join(f"{name}={text or '24/7'}" for name, text in pairs)


def _front(work: Work) -> dict[str, Any] | None:
    if (front := work.front) is None or work.reading.instance is None:
        return None
    subject, instance, tariff = front._subject(), front.instance, front._line.tariff
    points = []
    for makespan, bill in zip(subject.makespans.tolist(), subject.bills.tolist(), strict=True):
        ends = _text.moment(makespan, instance.time_unit, instance._wall_clock)
        points.append(
            {
                "makespan": makespan,
                "bill": bill,
                "ends": f"{'Ends' if instance.start else 'Makespan'} {ends}",
                "costs": _text.printable(tariff._amount(bill)) if tariff else f"{bill:,.1f} kWh",
            }
        )
    return {
        "axis": _text.printable(subject.axis),
        "unit": instance.time_unit,
        "points": points,
        "knee": subject.knee,
        "chosen": work.point,
        "terms": shown_without_doubts(assumptions(instance, front.model, tariff)),
        "doubts": [message(doubt) for doubt in (tariff._doubts if tariff else ())],
    }
