"""Reading a block of regular lines with pandas, which is many times faster than splitting them here."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, TypeVar

import numpy as np

from .rows import Block, Row

_Result = TypeVar("_Result")

#: Stands where a unit was, until the lines are known to be regular.
_UNIT = b"\x01"
#: Besides the delimiter, the characters that could make a line a comment or move its cells.
_STRUCTURE = b'\n#%!*/;"' + _UNIT
Columns = dict[int, np.ndarray]


def _regular_lines(data: bytes, model: bytes, delimiter: str) -> int:
    """How many lines a text has, or 0 unless each has its delimiters and other structure where ``model`` does."""
    others = bytes(set(range(256)) - set(_STRUCTURE + delimiter.strip(" ").encode()))
    skeleton, pattern = (one.translate(None, others) for one in (data, model))
    count = len(skeleton) // len(pattern)
    return count if skeleton == pattern * count and data.isascii() and delimiter.isascii() else 0


def _units_as_cells(text: str, delimiter: str, endings: Sequence[str]) -> bytes:
    """The lines, with each unit turned into a cell of its own that holds its number among ``endings``, from 1."""
    data = text.encode()
    for code, ending in enumerate(endings, 1):
        for after in (delimiter, "\n"):
            data = data.replace(f"{ending}{after}".encode(), _UNIT + f"{delimiter}{code}{after}".encode())
    return data


@cache
def _exact_floats() -> dict[str, Any]:
    """The option that makes pandas round each number correctly. Newer versions do by default, and refuse it."""
    import pandas as pd

    hard = "0.00012345678901234567"
    exact = pd.read_csv(io.StringIO(hard), header=None).iloc[0, 0] == float(hard)
    return {} if exact else {"float_precision": "round_trip"}


def regular_columns(
    text: str, model: Row, delimiter: str, decimal: str | None, kinds: Mapping[int, type], endings: Sequence[str]
) -> tuple[Columns, Columns] | None:
    """Some columns of a block, each as ``float`` or ``str``, and for those with units the number of each ending.

    It is None unless every line is built like ``model``.
    """
    import pandas as pd

    endings = () if delimiter == " " or '"' in model.text else endings
    data, line = (_units_as_cells(one, delimiter, endings) for one in (text, f"{model.text}\n"))
    # Where the decimal mark is in doubt, only a block without one is regular.
    count, mark = _regular_lines(data, line, delimiter), decimal or "."
    if not count or delimiter == mark or max(kinds) >= len(model.cells) or (not decimal and "." in text):
        return None
    has_unit = [cell.endswith(tuple(endings)) for cell in model.cells]
    places = {index: index + sum(has_unit[:index]) for index in kinds}
    unit_places = {index: place + 1 for index, place in places.items() if has_unit[index]}
    types: dict[int, type] = {places[i]: kind for i, kind in kinds.items()} | dict.fromkeys(unit_places.values(), int)
    # Runs of spaces leave no skeleton, so there every column is read, and a row of another length shows.
    layout: dict[str, Any] = {"sep": r"\s+"} if delimiter == " " else {"sep": delimiter, "usecols": list(types)}
    # Both of these cost time. Without the second, a missing number raises an error.
    layout |= {"skipinitialspace": b" " in data, "na_filter": delimiter == " " or str in types.values()}
    try:
        frame = pd.read_csv(
            io.BytesIO(data.replace(_UNIT, b"") if endings else data),
            header=None,
            dtype=types,
            decimal=mark,
            low_memory=False,
            **layout,
            **_exact_floats(),
        )
    except ValueError:
        return None
    shape = count, len(model.cells) if delimiter == " " else len(types)
    complete = frame.shape == shape and not any(frame[i].hasnans for i in {*types, frame.columns[-1]})
    if not complete:
        return None
    numbers, codes = ({i: frame[place].to_numpy() for i, place in one.items()} for one in (places, unit_places))
    return numbers, codes


def in_parallel(function: Callable[[Block], _Result], blocks: Sequence[Block]) -> list[_Result]:
    """The function of each block. pandas lets other threads run while it parses. Pyodide has none."""
    if len(blocks) < 2 or sys.platform == "emscripten":
        return list(map(function, blocks))
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        return list(pool.map(function, blocks))
