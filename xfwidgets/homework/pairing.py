"""Pairing a student's values with the right ones, when they may come in any order."""

from __future__ import annotations

import numpy as np


def can_pair(agree: np.ndarray) -> bool:
    """Whether each row of a square table of booleans can have a column of its own in which it is True."""
    table = np.array(agree)
    # The rows before ``row`` are paired along the diagonal, so a column from ``row`` on is free.
    for row in range(len(table)):
        # Search for a chain of rows, in which each takes the column of the next and the last takes a free one.
        chains, reached = [[row]], np.zeros(row, dtype=bool)
        for chain in chains:
            wanted = table[chain[-1]]
            if wanted[row:].any():
                free = row + int(wanted[row:].argmax())
                table[:, [row, free]] = table[:, [free, row]]
                table[:, chain] = table[:, [*chain[1:], row]]
                break
            chains += [[*chain, int(other)] for other in np.flatnonzero(wanted[:row] & ~reached)]
            reached |= wanted[:row]
        else:
            return False
    return True
