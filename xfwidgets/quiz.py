"""Questions for students: exercises that mark themselves, and checks for a notebook's cells."""

from __future__ import annotations

import re
import sys
from typing import Any

import numpy as np

from .core import checks
from .core.arrays import Reals
from .homework.exercise import exercise
from .homework.judging import can_pair
from .homework.lesson_answers import ANSWERS
from .options import LessonQuestion
from .parsing.formulas import parse_real, require_short

__all__ = ["check", "exercise", "lesson"]

# What rounding leaves of a zero: by itself, or as a share of the complex number that it is a part of.
_RESIDUE = 1e-12


def _flat(values: Any) -> np.ndarray:
    """One value or many, as a flat array."""
    return np.ravel(list(values) if isinstance(values, set | frozenset) else values)


def _words(values: np.ndarray) -> list[str]:
    """The words in lower case, with no spaces around them."""
    return [str(word).strip().lower() for word in values]


def _close(given: Reals, wanted: Reals, tolerance: float, residue: Reals) -> np.ndarray:
    """Within a share of each other, however small both are, or both within ``residue`` of zero."""
    with np.errstate(invalid="ignore"):
        near = np.abs(given - wanted) <= tolerance * np.maximum(np.abs(given), np.abs(wanted))
    both_zero = (np.abs(given) <= residue) & (np.abs(wanted) <= residue)
    return (given == wanted) | (near & np.isfinite(given) & np.isfinite(wanted)) | both_zero


def _numbers_agree(given: np.ndarray, expected: np.ndarray, tolerance: float) -> bool:
    """Whether two arrays of one length agree: real numbers in order, and complex numbers in any order."""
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
    """Whether an answer is right. One that cannot be compared is wrong."""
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
    """Print whether an answer is right, without showing the right one. Use it for the questions in your own notebooks.

    Args:
        answer: A real or complex number, a word, or a list or array of these. None means "not answered yet".
        expected: The right answer. An ``int`` must match exactly, and a word may be in any letter case. Complex
            numbers, such as poles, may come in any order.
        hint: What to say after a wrong answer.
        tolerance: The largest relative error that is still right, so 0.01 allows 1%. The real part and the imaginary
            part must each be this close.

    Returns:
        None. The verdict is printed.

    Raises:
        SpecError: If ``tolerance`` is not between 0 and 1.

    Example:
        >>> import xfwidgets as xf
        >>> xf.quiz.check(0.707, 0.5**0.5)
        ✓ Right.
        >>> xf.quiz.check(2, 3, hint="Round the order up.")
        ✗ Not yet. Round the order up.
    """
    tolerance = checks.within("tolerance", tolerance, 0, 1)
    if answer is None:
        print("Replace None with your answer, then run this cell again.")
    elif _agrees(answer, expected, tolerance):
        print("✓ Right.")
    else:
        print(f"✗ Not yet. {hint}".rstrip())


def _show_in_a_notebook(html: str) -> None:
    """Add HTML to a cell's output. Outside IPython nothing is shown."""
    ipython = sys.modules.get("IPython")
    if ipython and ipython.get_ipython():
        from IPython.display import display

        display({"text/html": html, "text/plain": "Run this in a notebook to open the solution."}, raw=True)


def lesson(number: LessonQuestion, answer: object) -> None:
    """Print whether your answer to a question of the lessons is right, and offer the worked solution.

    In a notebook, "Show the solution" appears under the verdict after any answer, right or wrong. The solution stays
    hidden until you click it, so you can try again first.

    Args:
        number: The question's number, such as ``"4.1"``.
        answer: A number or a word. A number may be 2% off, unless the question asks for a whole number. It may also be
            text, such as ``"1/sqrt(2)"``, or ``"34.3 Hz"`` with the unit that the question asks for. None means "not
            answered yet", and offers no solution.

    Returns:
        None. The verdict is printed, with a hint if the answer is wrong.

    Raises:
        SpecError: If no question has this number.

    Example:
        >>> import xfwidgets as xf
        >>> xf.quiz.lesson("3.1", 2.5)
        ✗ Not yet. Mind the sign.
    """
    right = ANSWERS[checks.choice("number", number, tuple(ANSWERS))]
    hint = right.hint
    if isinstance(answer, str) and isinstance(right.value, str):
        answer = answer.lower().removeprefix("the ")
    elif isinstance(answer, str):
        try:
            require_short("answer", answer)
            answer = parse_real("answer", re.sub(r"(Hz|dB|rad/s|nF|%|\*?\s*(π|pi))\s*$", "", answer))
        except checks.SpecError:
            hint = "Give a plain number, in the unit that the question asks for."
    check(answer, right.value, hint, tolerance=0.02)
    if answer is not None:
        _show_in_a_notebook(right.html)
