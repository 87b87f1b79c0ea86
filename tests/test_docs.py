"""The manual's examples run, its links lead somewhere, and it names all that is public."""

import re
from pathlib import Path

import pytest

import xfwidgets as xf

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_run_and_links_resolve(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    for example in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(example, names)
    for target, heading in re.findall(r"\]\(([\w./-]+)(?:#([\w-]+))?\)", text):
        linked = (page.parent / target).read_bytes().lower()
        assert not heading or f"# {heading.replace('-', ' ')}\n".encode() in linked.replace(b"\r", b"")


def test_the_api_page_names_everything_public():
    text = (ROOT / "docs/api.md").read_text(encoding="utf-8")
    assert [name for name in xf.__all__ if not (getattr(xf, name) and re.search(rf"[`.]{name}\b", text))] == []
