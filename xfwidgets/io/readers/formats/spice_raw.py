"""SPICE raw files, ASCII or binary, as ngspice, LTspice, Xyce and QSPICE write them.

A file is one or more plots. Each has lines of ``Key: value``, a list of variables, and then every variable's value
at each point.
"""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ....core.arrays import Reals
from ....core.checks import SpecError, refusal
from ..request import Request
from ..table.cells import plain_number
from ..table.table import Table
from .spice import run_slices, simulation_table

#: The encodings of a header. LTspice's is UTF-16.
_ENCODINGS = "latin-1", "utf-16-le"
_MAX_HEADER = 4_000_000
_DATA_MARK = re.compile(r"(?im)^(values|binary):[ \t\r]*\n|\r(values):\r")


class _Header(NamedTuple):
    """A plot's keys in lower case with their values, and its variables' names."""

    keys: dict[str, str]
    variables: list[str]
    points: int
    binary: bool

    @property
    def flags(self) -> list[str]:
        return self.keys.get("flags", "").lower().split()


class _Plot(NamedTuple):
    """One analysis: its header, and an array for each variable."""

    header: _Header
    columns: list[np.ndarray]


def _damaged(what: str) -> SpecError:
    return SpecError(f"source must be a whole SPICE raw file, got one that is damaged or cut short: {what}")


def _header(text: str, binary: bool) -> _Header:
    before, *after = re.split(r"(?im)^variables:", text.replace("\r", "\n"))
    keys = {
        key.strip().lower(): value.strip() for key, _, value in (line.partition(":") for line in before.split("\n"))
    }
    variables = re.findall(r"(?m)^\s*\d+\s+(\S+)", "".join(after))
    count, points = (keys.get(key, "") for key in ("no. variables", "no. points"))
    if not (variables and count == str(len(variables)) and re.fullmatch(r"[0-9]{1,10}", points)):
        raise _damaged("its header does not list its variables and points")
    return _Header(keys, variables, int(points), binary)


def _types(header: _Header, data: memoryview) -> list[str]:
    """Each variable's binary type, which the header does not give: the layout that fills the data exactly.

    LTspice keeps real traces in single precision unless told otherwise, and QSPICE keeps a real frequency.
    """
    others = len(header.variables) - 1
    if "complex" in header.flags:
        scale = "<f8" if "qspice" in header.keys.get("command", "").lower() else "<c16"
        layouts = [[scale] + ["<c16"] * others]
    else:
        layouts = [["<f8"] * (others + 1)]
        if "offset" in header.keys or "forward" in header.flags:
            layouts.append(["<f8"] + ["<f4"] * others)
    for types in layouts:
        size = _size(header, types)
        following = bytes(data[size : size + 40]).replace(b"\0", b"").strip()
        if size <= len(data) and (
            following.startswith((b"Title", b"Plotname")) or (len(data) - size < 4 and not following)
        ):
            return types
    raise _damaged(f"its {len(data)} bytes of values are not {header.points} points of {others + 1} variables")


def _size(header: _Header, types: list[str]) -> int:
    return header.points * sum(np.dtype(kind).itemsize for kind in types)


def _binary_columns(header: _Header, data: memoryview) -> tuple[list[np.ndarray], int]:
    """The columns, and the bytes that they take."""
    types = _types(header, data)
    size = _size(header, types)
    if not size:
        return [], 0
    # "fastaccess" stores one variable after another, in place of one point after another.
    shape = (header.points,) if "fastaccess" in header.flags else ()
    records = np.frombuffer(data[:size], [(f"v{i}", kind, shape) for i, kind in enumerate(types)])
    with np.errstate(invalid="ignore"):
        return [records[f"v{i}"].ravel().astype(np.result_type(kind, float)) for i, kind in enumerate(types)], size


def _ascii_columns(header: _Header, text: str) -> list[np.ndarray]:
    """Each point is its number and then its values, of which a complex one is two with a comma between."""
    words, count = re.sub(r"\s*,\s*", ",", text).split(), len(header.variables) + 1
    if len(words) < count * header.points:
        raise _damaged(f"it has {len(words) // count} of its {header.points} points")
    words = words[: count * header.points]
    if not all(word.isdigit() for word in words[::count]):
        raise _damaged("a point lacks one of its values")

    def value(word: str) -> complex:
        real, _, imaginary = word.partition(",")
        return complex(plain_number(real), plain_number(imaginary or "0"))

    columns = [np.array([value(word) for word in words[i::count]], dtype=complex) for i in range(1, count)]
    return columns if "complex" in header.flags else [column.real for column in columns]


def _plots(data: bytes, encoding: str) -> Iterator[_Plot]:
    width, position = len("a".encode(encoding)), 0
    while position < len(data):
        head = data[position : position + _MAX_HEADER].decode(encoding, "replace")
        mark = _DATA_MARK.search(head)
        if mark is None:
            if not position:
                raise _damaged("it has no values")
            return
        header = _header(head[: mark.start()], "binary" in mark.group().lower())
        position += len(head[: mark.end()].encode(encoding, "replace"))
        if header.binary:
            columns, size = _binary_columns(header, memoryview(data)[position:])
        else:
            following = data.find("Title:".encode(encoding), position)
            size = (following if following > 0 else len(data)) - position
            columns = _ascii_columns(
                header, data[position : position + size - size % width].decode(encoding, "replace")
            )
        position += size
        yield _Plot(header, columns)


def _scale(plot: _Plot) -> Reals:
    """The first variable. LTspice uses the sign of a time for a mark of its own, and counts from an offset."""
    values = np.asarray(plot.columns[0].real, dtype=float)
    if plot.header.variables[0].lower() != "time" or "offset" not in plot.header.keys:
        return values
    return np.abs(values) + np.nan_to_num(plain_number(plot.header.keys["offset"]))


def read(data: bytes, request: Request) -> Table | None:
    """The AC or the transient analysis, whichever is wanted."""
    start = next((len(mark) for mark in (codecs.BOM_UTF8, codecs.BOM_UTF16_LE) if data.startswith(mark)), 0)
    heads = {name: data[start : start + 8000].decode(name, "replace") for name in _ENCODINGS}
    encoding = next(
        (name for name, head in heads.items() if re.match(r"(?is)\s*title:.*[\r\n]no\. variables:", head)), None
    )
    if encoding is None:
        return None
    plots = [plot for plot in _plots(data[start:], encoding) if plot.header.points]
    axes = [plot.header.variables[0].lower() for plot in plots]
    if request.axis not in axes:
        for other in {"time", "frequency"} & {*axes}:
            request.require_axis(other, "a SPICE analysis")
        found = [plot.header.keys.get("plotname", "") for plot in plots]
        raise refusal("source", "hold an AC or a transient analysis", found or "no points")
    wanted = [plot for plot, axis in zip(plots, axes, strict=True) if axis == request.axis]
    # A noise analysis also runs over frequency, and is no gain.
    wanted = [plot for plot in wanted if "complex" in plot.header.flags] or wanted
    runs = [(plot, rows) for plot in wanted for rows in run_slices(_scale(plot))]
    plot, rows = runs[request.chosen_run(len(runs))]
    traces = {name: column[rows] for name, column in zip(plot.header.variables[1:], plot.columns[1:], strict=True)}
    return simulation_table(request.axis, _scale(plot)[rows], traces)
