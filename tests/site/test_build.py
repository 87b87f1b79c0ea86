"""What ``xfwidgets site`` writes, and what it leaves alone."""

import json
import re
import sys

import nbformat
import pytest

from xfwidgets import cli
from xfwidgets.site.folder import SiteFolder

from ..refresh_lessons import LESSONS


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def with_files(folder, **texts):
    for name, text in texts.items():
        (path := folder / name.replace("_", "/")).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return folder


def refused(capsys, *arguments):
    with pytest.raises(SystemExit):
        cli.main(["site", *map(str, arguments)])
    return capsys.readouterr().err


def test_a_site_is_added_to_a_course_s_folder_and_can_be_built_again(tmp_path, capsys):
    site = tmp_path / "site"
    theirs = contents(with_files(site, **{"index.html": "Our course", "lessons_week1.html": "Week 1"}))
    assert cli.main(["site", str(site)]) == 0
    assert "Your own index.html was left as it is" in capsys.readouterr().out
    assert re.findall(r'path=(.*?)"', (site / "xfwidgets.html").read_text()) == [path.name for path in LESSONS]
    assert "pyodide/v0.27.7/full" in (site / "xfwidgets-files/python.js").read_text("utf-8")
    # GitHub Pages leaves such files out, unless Jekyll is switched off.
    assert not [name for name in contents(site) if re.search(r"(^|/)(_|node_modules)", name)]

    own = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell("# <b>R & D</b>")])
    nbformat.write(own, tmp_path / "week #2.ipynb")
    assert cli.main(["site", str(site), str(tmp_path / "week #2.ipynb")]) == 0
    assert 'path=week%20%232.ipynb">&lt;b&gt;R &amp; D&lt;/b&gt;</a>' in (site / "xfwidgets.html").read_text()
    assert [path.name for path in (site / "lessons/files").iterdir()] == ["week #2.ipynb"]
    assert theirs.items() <= contents(site).items()


@pytest.mark.parametrize("theirs", [{"a_page": "mine"}, {"a": "a file where a folder goes"}, {"list": "{}"}])
def test_nothing_is_written_where_any_file_is_in_the_way(tmp_path, theirs):
    built, site = with_files(tmp_path / "built", a_page="new", b="new"), with_files(tmp_path / "site", **theirs)
    before = contents(site)
    with pytest.raises(ValueError, match="Nothing was written"):
        SiteFolder(site, "list").fill_from(built)
    assert contents(site) == before


def test_a_file_that_was_edited_since_the_last_build_is_the_user_s(tmp_path):
    site = tmp_path / "site"
    SiteFolder(site, "list").fill_from(with_files(tmp_path / "first", a="1", b="1", c="1"))
    (site / "b").write_text("edited")
    SiteFolder(site, "list").fill_from(with_files(tmp_path / "second", a="2"))
    assert {name: text for name, text in contents(site).items() if name != "list"} == {"a": b"2", "b": b"edited"}
    (site / "a").write_text("edited")
    with pytest.raises(ValueError, match="where a would be overwritten"):
        SiteFolder(site, "list").fill_from(tmp_path / "second")


def test_a_missing_tool_says_what_to_install(tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "jupyterlite_core", None)
    assert 'pip install ".[site]"' in refused(capsys, tmp_path)


def test_bad_arguments_are_named_before_anything_is_written(tmp_path, capsys):
    site, old = tmp_path / "site", json.dumps({"info": {"version": "0.25.1"}, "packages": {}})
    with_files(tmp_path, **{"notes.txt": "text", "old_pyodide-lock.json": old})
    assert "each notebook must be a Jupyter notebook" in refused(capsys, site, tmp_path / "notes.txt")
    assert "a name of its own, got '01-tour.ipynb' twice" in refused(capsys, site, LESSONS[0], LESSONS[0])
    assert "that holds pyodide-lock.json" in refused(capsys, site, "--pyodide", tmp_path, LESSONS[0])
    assert "must hold Pyodide 0.27.7, got version 0.25.1" in refused(capsys, site, "--pyodide", tmp_path / "old")
    assert "must be a folder" in refused(capsys, tmp_path / "notes.txt")
    assert not site.exists()
