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

#: Besides the delimiter, the characters that could make a line a comment or move its cells.
_STRUCTURE = b'\n#%!*/;"'


def _regular_lines(text: str, model: Row, delimiter: str) -> int:
    """How many lines a text has, or 0 unless each has its delimiters and other structure where ``model`` does."""
    others = bytes(set(range(256)) - set(_STRUCTURE + delimiter.strip(" ").encode()))
    skeleton, pattern = (one.encode().translate(None, others) for one in (text, f"{model.text}\n"))
    count = len(skeleton) // len(pattern)
    return count if skeleton == pattern * count and text.isascii() and delimiter.isascii() else 0


@cache
def _exact_floats() -> dict[str, Any]:
    """The option that makes pandas round each number correctly. Newer versions do by default, and refuse it."""
    import pandas as pd

    hard = "0.00012345678901234567"
    exact = pd.read_csv(io.StringIO(hard), header=None).iloc[0, 0] == float(hard)
    return {} if exact else {"float_precision": "round_trip"}


def regular_columns(
    text: str, model: Row, delimiter: str, decimal: str | None, kinds: Mapping[int, type]
) -> dict[int, np.ndarray] | None:
    """Some columns of a block, each as ``float`` or ``str``. None unless every line is built like ``model``."""
    import pandas as pd

    # Where the decimal mark is in doubt, only a block without one is regular.
    count, mark = _regular_lines(text, model, delimiter), decimal or "."
    if not count or delimiter == mark or max(kinds) >= len(model.cells) or (not decimal and "." in text):
        return None
    # Runs of spaces leave no skeleton, so there every column is read, and a row of another length shows.
    layout: dict[str, Any] = {"sep": r"\s+"} if delimiter == " " else {"sep": delimiter, "usecols": list(kinds)}
    try:
        frame = pd.read_csv(
            io.BytesIO(text.encode()),
            header=None,
            dtype=dict(kinds),
            decimal=mark,
            skipinitialspace=True,
            low_memory=False,
            **layout,
            **_exact_floats(),
        )
    except ValueError:
        return None
    shape = count, len(model.cells) if delimiter == " " else len(kinds)
    complete = frame.shape == shape and frame[[*kinds, frame.columns[-1]]].notna().all(axis=None)
    return {index: frame[index].to_numpy() for index in kinds} if complete else None


def in_parallel(function: Callable[[Block], _Result], blocks: Sequence[Block]) -> list[_Result]:
    """The function of each block. pandas lets other threads run while it parses. Pyodide has none."""
    if len(blocks) < 2 or sys.platform == "emscripten":
        return list(map(function, blocks))
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        return list(pool.map(function, blocks))
