"""The rules of the layout that import-linter's contracts cannot state."""

import ast
import re
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import grimp
import pytest

import pfsp_rs as pf

PACKAGE, ROOT = Path(pf.__file__).parent, Path(__file__).resolve().parents[1]
AT_START_UP = {"pfsp_rs", "numpy", "typer", *sys.stdlib_module_names}


def lines_in_functions(module):
    path = PACKAGE.parent.joinpath(*module.split("."))
    file = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    nodes = ast.walk(ast.parse(file.read_bytes()))
    functions = (node for node in nodes if isinstance(node, ast.FunctionDef))
    return {line for each in functions for line in range(each.lineno, each.end_lineno + 1)}


def split_imports(graph, module):
    """What a module imports at once, and what it imports inside functions."""
    lazy_lines, eager, lazy = lines_in_functions(module), set(), set()
    for target in graph.find_modules_directly_imported_by(module):
        for detail in graph.get_import_details(importer=module, imported=target):
            (lazy if detail["line_number"] in lazy_lines else eager).add(target)
    return eager, lazy


def test_no_circle_passes_through_a_package_s_own_file():
    graph = grimp.build_graph("pfsp_rs", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    assert len(list(TopologicalSorter(imports).static_order())) == len(imports) > 100


def test_each_lazy_import_keeps_a_library_off_the_start_up_path():
    graph = grimp.build_graph(
        "pfsp_rs",
        include_external_packages=True,
        exclude_type_checking_imports=True,
        cache_dir=None,
    )
    imports = {module: split_imports(graph, module) for module in graph.find_descendants("pfsp_rs")}

    def loads_a_library(module, seen):
        if module not in imports:
            return module not in AT_START_UP
        further = {*imports[module][0], module.rpartition(".")[0]} - seen
        seen |= further
        return any(loads_a_library(each, seen) for each in further)

    lazy = [(module, target) for module, (_, targets) in imports.items() for target in targets]
    assert lazy
    assert [pair for pair in lazy if not loads_a_library(pair[1], set())] == []


def test_few_private_modules_lie_loose():
    assert len(list(PACKAGE.glob("_[!_]*.py"))) <= 3


def test_each_folder_has_its_tests():
    folders = {file.parent.name.lstrip("_") for file in PACKAGE.glob("*/__init__.py")}
    assert folders - {file.parent.name for file in ROOT.glob("tests/*/test_*.py")} == set()


@pytest.mark.parametrize(
    ("folder", "below"), [("lanes", {"lanes", "error"}), ("model", {"model", "lanes", "error"})]
)
def test_the_core_s_lowest_layers_import_nothing_above(folder, below):
    code = "".join(file.read_text() for file in ROOT.glob(f"rust/core/src/{folder}/*.rs"))
    assert {name.lower() for name in re.findall(r"crate::\{?(\w+)", code)} == below
