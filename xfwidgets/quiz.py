"""Checking a student's answer in a notebook cell."""

import math
from typing import Any

import numpy as np

__all__ = ["check"]


def _agrees(answer: Any, expected: Any, tolerance: float) -> bool:
    if isinstance(expected, str):
        return isinstance(answer, str) and answer.strip().lower() == expected.lower()
    try:
        given, wanted = np.ravel(np.asarray(answer, dtype=float)), np.ravel(expected)
    except (TypeError, ValueError):
        return False
    tolerance = tolerance if wanted.dtype.kind == "f" else 0
    pairs = zip(given.tolist(), wanted.tolist(), strict=False)
    return len(given) == len(wanted) and all(math.isclose(a, b, rel_tol=tolerance, abs_tol=1e-9) for a, b in pairs)


def check(answer: Any, expected: Any, hint: str = "", *, tolerance: float = 0.01) -> None:
    """Print whether an answer is right, without giving the right one away.

    Args:
        answer: A number, a list of numbers, a word, or None while the question is unanswered.
        expected: The right answer. Whole numbers must match exactly, and words in any letter case.
        hint: What to say after a wrong answer.
        tolerance: How far off a real number may be, as a share of it.
    """
    if answer is None:
        print("Replace None with your answer, then run this cell again.")
    elif _agrees(answer, expected, tolerance):
        print("✓ Right.")
    else:
        print(f"✗ Not yet. {hint}".rstrip())
