"""Questions for students: exercises that mark themselves, and checks for a notebook's cells."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from .core import checks
from .core.arrays import Reals
from .homework.exercise import exercise
from .homework.lesson_answers import ANSWERS
from .homework.pairing import can_pair
from .io.entries.formulas import parse_real, require_short
from .options import LessonQuestion

__all__ = ["check", "exercise", "lesson"]

# What rounding leaves of a zero: by itself, or as a share of the complex number that it is a part of.
_RESIDUE = 1e-12


def _flat(values: Any) -> np.ndarray:
    return np.ravel(list(values) if isinstance(values, set | frozenset) else values)


def _words(values: np.ndarray) -> list[str]:
    return [str(word).strip().lower() for word in values]


def _close(given: Reals, wanted: Reals, tolerance: float, residue: Reals) -> np.ndarray:
    """Within a share of each other, however small both are, or both within ``residue`` of zero."""
    with np.errstate(invalid="ignore"):
        near = np.abs(given - wanted) <= tolerance * np.maximum(np.abs(given), np.abs(wanted))
    both_zero = (np.abs(given) <= residue) & (np.abs(wanted) <= residue)
    return (given == wanted) | (near & np.isfinite(given) & np.isfinite(wanted)) | both_zero


def _numbers_agree(given: np.ndarray, expected: np.ndarray, tolerance: float) -> bool:
    rows, wanted = given[:, None], expected.astype(complex)
    tolerance = 1e-9 if expected.dtype.kind in "biu" else tolerance
    # Each part is held to the tolerance by itself: a sharp pole's small real part is its whole Q.
    residue = _RESIDUE * np.where(np.isfinite(wanted), np.abs(wanted), 0)
    agree = _close(rows.real, wanted.real, tolerance, residue) & _close(rows.imag, wanted.imag, tolerance, residue)
    # Only a zero is matched by mere smallness, and rounding may have left a trace of it on either side.
    agree |= ((wanted == 0) & (np.abs(rows) <= _RESIDUE)) | ((rows == 0) & (np.abs(wanted) < 1e-15))
    if expected.dtype.kind == "c":
        return can_pair(agree)
    return bool(agree.diagonal().all())


def _agrees(answer: Any, expected: Any, tolerance: float) -> bool:
    wanted = _flat(expected)
    try:
        given = _flat(answer)
        if len(given) != len(wanted):
            return False
        if wanted.dtype.kind == "U":
            return given.dtype.kind == "U" and _words(given) == _words(wanted)
        given = given.astype(complex)
    except (TypeError, ValueError, OverflowError):
        return False
    return _numbers_agree(given, wanted, tolerance)


def check(answer: object, expected: object, hint: str = "", *, tolerance: float = 0.01) -> None:
    """Print whether an answer is right, without giving the right one away.

    Args:
        answer: A real or complex number, a word, a list or array of either, or None while unanswered.
        expected: The right answer. Whole numbers must match exactly, and words in any letter case. Complex numbers,
            such as poles, may come in any order.
        hint: What to say after a wrong answer.
        tolerance: How far off a number may be, as a share of it. A real and an imaginary part count separately.
    """
    tolerance = checks.within("tolerance", tolerance, 0, 1)
    if answer is None:
        print("Replace None with your answer, then run this cell again.")
    elif _agrees(answer, expected, tolerance):
        print("✓ Right.")
    else:
        print(f"✗ Not yet. {hint}".rstrip())


def lesson(number: LessonQuestion, answer: object) -> None:
    """Print whether the answer to one of the lessons' questions, such as ``"4.1"``, is right.

    A number may be text, with the unit that the question asks for.
    """
    expected, hint = ANSWERS[checks.choice("number", number, tuple(ANSWERS))]
    if isinstance(answer, str) and isinstance(expected, str):
        answer = answer.lower().removeprefix("the ")
    elif isinstance(answer, str):
        try:
            require_short("answer", answer)
            answer = parse_real("answer", re.sub(r"(Hz|dB|rad/s|nF|%|\*?\s*(π|pi))\s*$", "", answer))
        except checks.SpecError:
            hint = "Give a plain number, in the unit that the question asks for."
    check(answer, expected, hint, tolerance=0.02)
