"""Lines of a file that were not read as data."""

from __future__ import annotations

from typing import NamedTuple


class Skipped(NamedTuple):
    """A line that held something, and was not read as data."""

    line: int
    text: str


def skipped_summary(skipped: tuple[tuple[int, str], ...]) -> list[str]:
    """A phrase that lists the first few lines by number, or none if nothing was skipped."""
    if not skipped:
        return []
    lines = ", ".join(str(line) for line, _ in skipped[:8])
    more = f" and {len(skipped) - 8} more" if len(skipped) > 8 else ""
    return [f"not data: {'lines' if len(skipped) > 1 else 'line'} {lines}{more}"]
