"""The examples in the manual's pages.

An example is a block of Python, which may be hidden in a comment. Its stored results follow it: first what it prints,
and then a picture from ``results/``. They are for people who read the Markdown. The site runs the example instead.
A block that is marked ``py``, and not ``python``, is only shown.
"""

import re

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

EXAMPLE = re.compile(
    r"^(?P<source>(?P<opening>```|<!-- )python\n(?P<code>.*?)^(?:```|-->)\n)"
    r"(?:\n```text\n(?P<printed>.*?)^```\n)?"
    r"(?P<image>\n!\[(?P<description>[^\]]+)\]\((?P<picture>[./]*results/[\w-]+\.png)\)\n)?",
    re.DOTALL | re.MULTILINE,
)


def as_notebook(page: str) -> NotebookNode:
    """A page as a notebook for myst-nb, with a cell for each example."""
    cells, done = [], 0
    for example in EXAMPLE.finditer(page):
        tags = [] if example["opening"] == "```" else ["remove-input"]
        metadata = {
            "tags": tags if tags or example["printed"] or example["picture"] else ["remove-output"],
            "mystnb": {"image": {"alt": example["description"] or ""}},
        }
        cells += [
            new_markdown_cell(page[done : example.start()]),
            new_code_cell(example["code"].strip(), metadata=metadata),
        ]
        done = example.end()
    metadata = {
        "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
        "mystnb": {"execution_mode": "force" if cells else "off"},
    }
    return new_notebook(cells=[*cells, new_markdown_cell(page[done:])], metadata=metadata)
