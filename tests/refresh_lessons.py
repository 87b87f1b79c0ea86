"""Run the lessons and store their outputs and pictures: ``python -m tests.refresh_lessons``."""

import os
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).parents[1]
LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))


def run(notebook):
    client = NotebookClient(notebook, store_widget_state=False, record_timing=False, coalesce_streams=True)
    return client.execute(env=os.environ | {"PYTHONPATH": str(ROOT)})


if __name__ == "__main__":
    for path in LESSONS:
        notebook = run(nbformat.read(path, 4))
        notebook.metadata.language_info = {"name": "python"}
        nbformat.write(notebook, path)
