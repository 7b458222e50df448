"""The notebook runs, and has stored what it shows today."""

import shutil
from pathlib import Path

import nbformat
from nbclient import NotebookClient

EXAMPLES = Path(__file__).parents[2] / "examples"


def shown(cell):
    """The kinds of each output and its text, unless a search may find another."""
    is_searched = "search" in cell.metadata.get("tags", ())
    outputs = (output.get("data") or {output.name: output.text} for output in cell.outputs)
    return [(set(data), None if is_searched else data.get("text/plain")) for data in outputs]


def test_the_notebook_shows_what_it_has_stored(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    stored, fresh = (nbformat.read(EXAMPLES / "coverage.ipynb", as_version=4) for _ in range(2))
    NotebookClient(fresh, resources={"metadata": {"path": tmp_path}}).execute()
    for old, new in zip(stored.cells, fresh.cells, strict=True):
        if old.cell_type == "code":
            assert shown(new) == shown(old) != []
