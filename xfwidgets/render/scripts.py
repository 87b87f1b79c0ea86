"""Our JavaScript modules and CSS, in the compact form that a widget or a page carries."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

_IMPORT = re.compile(r'^import \{[^}]*\} from "([^"]+)";\n', re.MULTILINE)
_COMMENT = re.compile(r"^\s*(?://.*|/\*\*(?s:.*?)\*/)\n", re.MULTILINE)


def _gather(path: Path, parts: dict[Path, str]) -> None:
    if path not in parts:
        source = path.read_text(encoding="utf-8")
        for imported in _IMPORT.findall(source):
            _gather((path.parent / imported).resolve(), parts)
        parts[path] = re.sub(r"(?m)^export (?!default)|^ +", "", _COMMENT.sub("", _IMPORT.sub("", source)))


@cache
def joined_script(entry: Path) -> str:
    """A module after all that it imports. They come to share one scope, so no two may define the same name."""
    parts: dict[Path, str] = {}
    _gather(entry.resolve(), parts)
    return "".join(parts.values())


def compact_css(css: str) -> str:
    """The same rules on one line, without comments."""
    return re.sub(r"/\*.*?\*/|\n\s*", "", css, flags=re.DOTALL)
