"""The manual's examples run and print what the pages say, and its links lead somewhere."""

import csv
import re
import shlex

import pytest
import scipy.signal

import xfwidgets as xf
from docs.examples import EXAMPLE, as_notebook
from xfwidgets import cli

from .refresh_manual import PAGES as MANUAL
from .refresh_manual import ROOT

PAGES = [ROOT / "README.md", *MANUAL]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@each_page
def test_examples_print_their_stored_results(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {}
    assert len(EXAMPLE.findall(text)) == text.count("```python") + text.count("<!-- python")
    for example in EXAMPLE.finditer(text):
        exec(example["code"], names)
        assert capsys.readouterr().out.rstrip() == (example["printed"] or "").rstrip()


@each_page
def test_links_resolve(page):
    text = page.read_text(encoding="utf-8")
    links = re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", text)
    assert len(links) == text.count("](")
    for target, heading in links:
        linked = page.parent / (target or page.name)
        assert linked.is_file()
        if heading:
            titles = re.findall(r"(?m)^#+ (.*)", linked.read_text(encoding="utf-8"))
            assert heading in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in titles]


def test_every_stored_picture_belongs_to_an_example():
    examples = [example for page in MANUAL for example in EXAMPLE.finditer(page.read_text(encoding="utf-8"))]
    used = [example["picture"].rpartition("/")[2] for example in examples if example["picture"]]
    assert sorted(used) == sorted(path.name for path in (ROOT / "docs/results").iterdir())


def test_the_site_runs_examples_in_place_of_their_stored_results():
    page = "Before\n\n```python\nprint(1)\n```\n\n```text\n1\n```\n\n"
    page += "<!-- python\nfigure\n-->\n\n![A](results/a.png)\n\nAfter"
    cells = [(cell.source.strip(), cell.metadata.get("tags")) for cell in as_notebook(page).cells]
    assert cells == [("Before", None), ("print(1)", []), ("", None), ("figure", ["remove-input"]), ("After", None)]


def test_the_homework_commands_work_as_written(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs/how-to/homework.md").read_text(encoding="utf-8")
    (tmp_path / "class.csv").write_text(re.search(r"(?s)```text\n(Student.*?)```", text)[1])
    make, mark = (shlex.split(line) for line in re.findall(r"(?m)^xfwidgets (.*)", text))
    cli.main(make)
    assert {path.name for path in (tmp_path / "hw3").iterdir()} == {
        name for name in re.findall(r"`([\w-]+\.(?:html|tex|csv|json))`", text) if name != "class.csv"
    }
    (tmp_path / "hw3/key.csv").replace(tmp_path / "hw3/answers.csv")
    cli.main(mark)
    assert [
        row["score"] for row in csv.DictReader((tmp_path / "hw3/marks.csv").read_text("utf-8-sig").splitlines())
    ] == ["1.0", "1.0"]


def test_the_table_for_scipy_users_gives_the_same_filters():
    text = (ROOT / "docs/how-to/scipy.md").read_text(encoding="utf-8")
    pairs = re.findall(r"(?m)^\| `(\w+\(.*?\))` \|.*\| `(xf\.\w+\(.*\))` \|$", text)
    assert len(pairs) == 8
    for theirs, ours in pairs:
        for expected, found in zip(eval(theirs, vars(scipy.signal)), eval(ours, {"xf": xf}).filter.ba, strict=True):
            assert found == pytest.approx(expected, rel=1e-7), ours
