"""Run the manual's examples and store their results: ``python -m tests.refresh_manual [PAGE ...]``."""

import base64
import os
import sys
import tempfile
from pathlib import Path

from docs.examples import EXAMPLE, as_notebook

from .refresh_lessons import ROOT, run

#: The reference is generated as the site is built, so it stores no results.
PAGES = sorted([*ROOT.glob("docs/*.md"), *ROOT.glob("docs/how-to/*.md")])


def refresh(page):
    text = page.read_text(encoding="utf-8")
    cells = (cell for cell in run(as_notebook(text)).cells if cell.cell_type == "code")

    def with_results(example):
        outputs = next(cells).outputs
        printed = "".join(output.text for output in outputs if output.output_type == "stream")
        if example["picture"]:
            *_, picture = (output.data["image/png"] for output in outputs if "image/png" in output.get("data", {}))
            (page.parent / example["picture"]).write_bytes(base64.b64decode(picture))
        return example["source"] + (printed and f"\n```text\n{printed.rstrip()}\n```\n") + (example["image"] or "")

    page.write_text(EXAMPLE.sub(with_results, text), encoding="utf-8")


if __name__ == "__main__":
    chosen = [Path(name).resolve() for name in sys.argv[1:]] or PAGES
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for page in chosen:
            if EXAMPLE.search(page.read_text(encoding="utf-8")):
                refresh(page)
        os.chdir(ROOT)
