"""The public surface as short facts, by subject. A change that falsifies one breaks a program.

`python -m tests.surface.describe` adds today's facts to `released.json`, and removes none.
"""

import ast
import contextlib
import dataclasses
import importlib
import inspect
import io
import json
import pkgutil
import tempfile
import typing
from pathlib import Path

import openpyxl
import typer

import pfsp_rs as pf
from pfsp_rs.cli import main
from pfsp_rs.cli._app import build_app

RELEASED = Path(__file__).with_name("released.json")
IMPORTABLE_COMMANDS = ("bench", "energy", "evaluate", "report", "reproduce", "solve")
"""A release let programs import these. Of other commands, only the flags are public."""
PROTOCOLS = ("__getitem__", "__iter__", "__len__")
TIMED = "--flow buffered --price 1 --max-power 99 --restart-time 1 --restart-energy 0"
EVERY_DETAIL = {
    "times": [[8, 3], [5, 9]],
    "job_names": ["A", "B"],
    "machine_names": ["Cut", "Weld"],
    "due_dates": [15, 20],
    "weights": [1, 2],
    "release_dates": [0, 1],
    "setups": [[0, 1], [2, 0]],
    "families": [0, 1],
    "initial_setups": [1, 1],
    "included_setups": [[1, 0], [0, 1]],
    "flow": "blocking",
    "time_unit": "min",
    "start": "2027-01-04 06:00",
}


def surface():
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        subjects = [*names(), *flags(), *outputs(), *studies()]
    return {subject: sorted(facts) for subject, facts in subjects if facts}


def released():
    return json.loads(RELEASED.read_text(encoding="utf-8"))


def lacking(wanted, found):
    """The facts of one surface that another does not have."""
    missing = {key: sorted({*facts} - {*found.get(key, ())}) for key, facts in wanted.items()}
    return {key: facts for key, facts in missing.items() if facts}


def names():
    below = (each.name for each in pkgutil.walk_packages(pf.__path__, "pfsp_rs."))
    first_paths = {}
    for path in ("pfsp_rs", *(name for name in below if "._" not in name)):
        if path.startswith("pfsp_rs.cli.commands.") and not path.endswith(IMPORTABLE_COMMANDS):
            continue
        module = importlib.import_module(path)
        yield f"from {path} import", (public := exported(module))
        if path.startswith("pfsp_rs.cli.commands"):
            continue  # Their arguments are the flags.
        for name in public:
            value = getattr(module, name)
            if typing.get_origin(value) is typing.Literal:
                yield f"{path}.{name}", typing.get_args(value)
            elif callable(value):
                first = first_paths.setdefault(value, subject := f"{path}.{name}")
                if first == subject:
                    yield from callable_facts(subject, value)
                else:
                    yield subject, [f"is {first}"]


def exported(module):
    """What `__all__` lists, or else what the module defines or imports under its own name."""
    if hasattr(module, "__all__"):
        return module.__all__
    found = set()
    for node in ast.parse(inspect.getsource(module)).body:
        match node:
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name):
                found.add(name)
            case ast.Assign(targets=[ast.Name(id=name)]) | ast.AnnAssign(target=ast.Name(id=name)):
                found.add(name)
            case ast.ImportFrom(names=aliases):
                found |= {alias.name for alias in aliases if alias.name == alias.asname}
    return sorted(name for name in found if not name.startswith("_"))


def callable_facts(subject, value):
    if not inspect.isclass(value):
        yield subject, arguments(value)
        return
    ours = [kind for kind in value.__mro__ if kind.__module__.startswith("pfsp_rs")]
    fields = dataclasses.fields(value) if dataclasses.is_dataclass(value) else ()
    members = {name for kind in ours for name in vars(kind)} | {field.name for field in fields}
    members = sorted(name for name in members if not name.startswith("_") or name in PROTOCOLS)
    bases = (pf.InputError, ValueError, pf.energy.Plan, pf.algorithms.Hybrid, pf.algorithms.TROA)
    facts = [f".{name}" for name in members]
    facts += [f"is a {base.__name__}" for base in bases if base in value.__mro__[1:]]
    if isinstance(name := getattr(value, "name", None), str):
        facts.append(f"is named {name}")
    constructed = any({"__init__", "__new__"} & vars(kind).keys() for kind in ours)
    yield subject, facts + (arguments(value) if constructed else [])
    for name in members:
        if callable(method := getattr(value, name, None)):
            yield f"{subject}.{name}", arguments(method)


def arguments(function):
    facts, required = [], []
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        if each.name.startswith("_"):
            continue
        if each.kind in (each.VAR_POSITIONAL, each.VAR_KEYWORD):
            facts.append(f"takes any {each.kind.description}")
            continue
        if each.kind is not each.KEYWORD_ONLY:
            facts.append(f"{position}: {each.name}")
        if each.default is each.empty:
            required.append(each.name)
        else:
            facts.append(f"{each.name}={each.default!r}")
    return [*facts, f"requires ({', '.join(required)})"]


def flags():
    root = typer.main.get_command(build_app())
    for name, command in {"": root, **root.commands}.items():
        facts = [
            f"{flag}{' repeats' * each.multiple}" + f"={each.default}" * each.expose_value
            for each in command.params
            if each.param_type_name == "option"
            for flag in (*each.opts, *each.secondary_opts)
        ]
        required = [each.name for each in command.params if each.required]
        yield f"pfsp {name}".strip(), [*facts, f"requires ({', '.join(required)})"]


def outputs():
    Path("line.json").write_text(json.dumps(EVERY_DETAIL))
    for command in (
        "solve --iterations 1 --critical-path",
        "solve --iterations 1 --after saved.json --now 1 --shifts 6-7 --timezone UTC"
        " --breaks 50..55 --holidays 2027-01-06 --uninterrupted Cut",
        "evaluate",
        "energy --iterations 1",
        "energy --iterations 1 --front",
        f"energy --iterations 1 {TIMED}",
        f"energy --iterations 1 --front {TIMED}",
    ):
        saved = "--out=saved.json --out=saved.csv --out=saved.xlsx"
        yield f"pfsp {command} --json", keys(printed(f"{command} line.json {saved}"))
        yield f"pfsp {command} --out .json", keys(json.loads(Path("saved.json").read_bytes()))
        yield f"pfsp {command} --out .csv", Path("saved.csv").read_text().split()[0].split(",")
        book = openpyxl.load_workbook("saved.xlsx")
        tables = (sheet for sheet in book if sheet.title != "Summary")
        columns = [f"{sheet.title}.{cell.value}" for sheet in tables for cell in sheet[1]]
        yield f"pfsp {command} --out .xlsx", [*book.sheetnames, *columns]
        found = pf.load_result("saved.json")
        for frame in ("schedule", "history", "table"):
            if hasattr(found, frame):
                subject = f"{type(found).__name__}.{frame} columns"
                yield subject + " with prices" * (TIMED in command), getattr(found, frame).columns


def studies():
    for objective in ("z", "makespan"):
        runs = f"--objective {objective} --algorithm troa,gwo --runs 1 --iterations 0 --workers 1"
        yield "pfsp bench --json", keys(printed(f"bench ta001-ta002 {runs} --out {objective}"))
        study, lines = (Path(objective, name).read_text() for name in ("study.json", "runs.jsonl"))
        yield f"study.json for {objective}", keys(json.loads(study))
        yield f"runs.jsonl for {objective}", keys(json.loads(lines.splitlines()[0]))
        yield f"experiment.load columns for {objective}", pf.experiment.load(objective).columns
    for function in (pf.stats.tidy, pf.stats.summary, pf.stats.ame):
        yield f"stats.{function.__name__} columns", function("makespan").columns
    comparison = pf.stats.compare("makespan")
    for frame in ("omnibus", "ranks", "posthoc"):
        yield f"Comparison.{frame} columns", getattr(comparison, frame).columns


def printed(command):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        main([*command.split(), "--json"])
    return json.loads(out.getvalue())


def keys(value):
    """The path to each key, through any lists."""
    if isinstance(value, list):
        return {path for item in value for path in keys(item)}
    if isinstance(value, dict):
        # These keys are jobs' names.
        value = value | {"moved": None} if "moved" in value else value
        return {*value, *(f"{key}.{path}" for key in value for path in keys(value[key]))}
    return set()


if __name__ == "__main__":
    old, new = released(), surface()
    merged = {key: sorted({*old.get(key, ()), *new.get(key, ())}) for key in sorted(old | new)}
    lines = (f"  {json.dumps(key)}: {json.dumps(facts)}" for key, facts in merged.items())
    RELEASED.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")
