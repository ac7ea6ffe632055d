"""Every notebook runs from top to bottom in an empty folder. Run this file to store the outputs."""

import json
import tempfile
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

NOTEBOOKS = sorted((Path(__file__).resolve().parents[1] / "notebooks").glob("*.ipynb"))

SHORTCUTS = {
    # Fewer and smaller instances still give every kind of table and figure.
    "reproducing-the-study": """
from dataclasses import replace
from pfsp_rs.report._paper import experiments
experiments.QUICK = replace(experiments.QUICK, instances=(1, 2, 11, 31), iterations=1)
"""
}


def executed(file, folder, first=None):
    notebook = nbformat.read(file, as_version=4)
    notebook.cells[:0] = [nbformat.v4.new_code_cell(first)] if first else []
    options = {"timeout": 600, "record_timing": False, "coalesce_streams": True}
    return NotebookClient(notebook, resources={"metadata": {"path": folder}}, **options).execute()


@pytest.mark.parametrize("file", NOTEBOOKS, ids=lambda file: file.stem)
def test_the_notebook_runs_and_is_stored_with_its_outputs(file, tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    stored = nbformat.read(file, as_version=4)
    fresh = executed(file, tmp_path, SHORTCUTS.get(file.stem))
    assert all(cell.outputs for cell in stored.cells if cell.cell_type == "code")
    assert not [
        out
        for cell in stored.cells
        for out in cell.get("outputs", [])
        if out.get("name") == "stderr"
    ]
    for notebook in (stored, fresh):
        assert "image/png" in json.dumps(notebook.cells)
        assert "No chart" not in json.dumps(notebook.cells)


@pytest.mark.parametrize(
    ("call", "ending"),
    [
        ("pf.solve(pf.taillard(51), iterations=50, progress=True)", "best"),
        ("pf.experiment.run('ta001', 'neh', 3, workers=1, progress=True)", "3/3"),
    ],
    ids=["search", "study"],
)
def test_progress_draws_one_bar_without_ipywidgets(call, ending):
    code = f"import sys; sys.modules['ipywidgets'] = None; import pfsp_rs as pf; _ = {call}"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    NotebookClient(notebook, timeout=600).execute()
    (output,) = notebook.cells[0].outputs
    assert "━" in output.data["text/html"] and ending in output.data["text/html"]


if __name__ == "__main__":
    for file in NOTEBOOKS:
        with tempfile.TemporaryDirectory() as scratch:
            nbformat.write(executed(file, scratch), file)
