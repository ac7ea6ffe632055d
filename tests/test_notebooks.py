"""Every notebook runs from top to bottom in an empty folder."""

from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

NOTEBOOKS = sorted((Path(__file__).resolve().parents[1] / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("file", NOTEBOOKS, ids=lambda file: file.stem)
def test_the_notebook_runs_and_draws(file, tmp_path, monkeypatch):
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(file, as_version=4)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("image/png" in output.get("data", {}) for output in outputs)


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
