"""The middle of a long table goes to pandas. It must read as a short one does, errors included."""

from unittest import mock

import numpy as np
import pytest

import xfwidgets as xf
from xfwidgets.reading.table import rows

from .sources import recording

COUNT = 3000
X = np.random.default_rng(0).normal(size=COUNT) * 1e-4
LINES = [f"{i / 1000},{x!r}" for i, x in enumerate(X.tolist())]


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    for name, size in {"_HEAD": 4500, "_TAIL": 1000, "_BLOCK": 5000}.items():
        monkeypatch.setattr(rows, name, size)


def text(lines, heading="t (s),x"):
    return "\n".join([heading, *lines]) + "\n"


@pytest.mark.parametrize(
    "data",
    [
        text(LINES),
        text(LINES).replace("\n", "\r\n").rstrip(),
        text(LINES).replace(",", ";").replace(".", ","),
        text(LINES, "t(s) x").replace(",", "  "),
        text(['"' + line.replace(",", '","') + '",ok' for line in LINES], "t (s),x,note"),
        text([f"2024-01-01 00:00:{i / 1000:06.3f},{x!r}" for i, x in enumerate(X.tolist())], "time,x"),
    ],
    ids=["commas", "windows", "semicolons", "spaces", "quoted", "dates"],
)
def test_every_digit_arrives_and_no_block_is_split_here(data):
    with mock.patch.object(rows.Rows, "opened", side_effect=AssertionError("a regular block was split")):
        found = recording(data)
    assert (found.samples.tolist(), found.fs) == (X.tolist(), 1000)


@pytest.mark.parametrize("delimiter", [",", " "])
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("1.5,oops", "line 1502 must have a number for 'x', got 'oops'"),
        ("1.5,", "line 1502 must have a number"),
        ("1.5,NaN", "line 1502 must have a number"),
        ("1.5,1,25", "line 1502 must have 2 cells, got 3"),
        ("1.5,inf", "'x' on line 1502 must be finite"),
        ("1.9,1", "on line 1503 must not be before the last"),
    ],
)
def test_an_error_in_the_middle_names_its_line(line, message, delimiter):
    with pytest.raises(xf.SpecError, match=message):
        recording(text([*LINES[:1500], line, *LINES[1501:]], "t(s),x").replace(",", delimiter))


def test_other_lines_in_the_middle_are_listed():
    found = recording(
        text([*LINES[:1500], "#1.5,7", "", "t (s),x", *LINES[1500:2000], "oops", *LINES[2000:]]), skip_bad_rows=True
    )
    assert found.samples.tolist() == X.tolist()
    assert found.skipped == ((1502, "1.5 7"), (1504, "t (s) x"), (2005, "oops"))


def test_a_preamble_longer_than_the_head():
    assert recording("# a remark\n" * 1000 + text(LINES)).samples.tolist() == X.tolist()
