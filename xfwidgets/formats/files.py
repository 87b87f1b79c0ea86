"""Paths that callers give, and writing to them safely."""

import os
import secrets
import shutil
from pathlib import Path
from typing import Any

from ..core.checks import refusal

PathLike = str | os.PathLike[str]


def checked_path(name: str, value: Any) -> Path:
    if not isinstance(value, str | os.PathLike) or not os.fspath(value) or "\0" in str(value):
        raise refusal(name, "be a file name", value)
    return Path(value).expanduser()


def write_atomically(name: str, value: PathLike, data: bytes) -> Path:
    """Write beside the file and then take its place, so that a failure leaves the old file whole."""
    path = checked_path(name, value)
    target = path.resolve()
    if target.is_dir() or not target.parent.is_dir():
        raise refusal(name, "name a file in a folder that exists", str(value))
    temporary = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
    return path
