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


def _skeleton(text: bytes, delimiter: str) -> bytes:
    kept = _STRUCTURE if delimiter == " " else _STRUCTURE + delimiter.encode()
    return text.translate(None, bytes(set(range(256)) - set(kept)))


@cache
def _exact_floats() -> dict[str, Any]:
    """The option that makes pandas round each number correctly. Newer versions do by default, and refuse it."""
    import pandas as pd

    hard = "0.00012345678901234567"
    exact = pd.read_csv(io.StringIO(hard), header=None).iloc[0, 0] == float(hard)
    return {} if exact else {"float_precision": "round_trip"}


def regular_columns(
    text: str, model: Row, delimiter: str, decimal: str, kinds: Mapping[int, type]
) -> dict[int, np.ndarray] | None:
    """Some columns of a block, each as ``float`` or ``str``. None unless every line is built like ``model``."""
    import pandas as pd

    if not (text.isascii() and delimiter.isascii()) or delimiter == decimal or max(kinds) >= len(model.cells):
        return None
    data, pattern = text.encode(), _skeleton(f"{model.text}\n".encode(), delimiter)
    skeleton = _skeleton(data, delimiter)
    count = len(skeleton) // len(pattern)
    if skeleton != pattern * count:
        return None
    # Runs of spaces leave no skeleton, so there every column is read, and a row of another length shows.
    layout: dict[str, Any] = {"sep": r"\s+"} if delimiter == " " else {"sep": delimiter, "usecols": list(kinds)}
    try:
        frame = pd.read_csv(
            io.BytesIO(data),
            header=None,
            dtype=dict(kinds),
            decimal=decimal,
            skipinitialspace=True,
            low_memory=False,
            **layout,
            **_exact_floats(),
        )
    except ValueError:
        return None
    complete = delimiter != " " or (frame.shape[1] == len(model.cells) and frame.iloc[:, -1].notna().all())
    if len(frame) != count or not complete or any(frame[i].isna().any() for i, kind in kinds.items() if kind is str):
        return None
    return {index: frame[index].to_numpy() for index in kinds}


def in_parallel(function: Callable[[Block], _Result], blocks: Sequence[Block]) -> list[_Result]:
    """The function of each block. pandas lets other threads run while it parses. Pyodide has none."""
    if len(blocks) < 2 or sys.platform == "emscripten":
        return list(map(function, blocks))
    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        return list(pool.map(function, blocks))
