import numpy as np
import pytest
from scipy import signal

from xfwidgets.quiz import check


@pytest.mark.parametrize(
    ("answer", "expected", "mark"),
    [
        (None, 1, "R"),
        (" Bessel", "bessel", "✓"),
        ("x", 2.0, "✗"),
        (201, 200, "✗"),
        (201, 200.0, "✓"),
        ([1], [1, 2], "✗"),
    ],
)
def test_check(answer, expected, mark, capsys):
    check(answer, expected)
    assert capsys.readouterr().out[0] == mark


POLES = signal.cheb1ap(3, 1)[1]


@pytest.mark.parametrize(
    ("answer", "expected", "right"),
    [
        (470e-12, 4.7e-12, False),
        (0, 4.7e-12, False),
        (4.72e-12, 4.7e-12, True),
        (2e-15, 1e-15, False),
        ([470e-12, 1e3], [4.7e-12, 1e3], False),
        (1e-16, 0.0, True),
        (0, np.cos(np.pi / 2), True),
        (470e-12, 0.0, False),
        (-0.707 + 0.707j, np.exp(0.75j * np.pi), True),
        (-0.707 - 0.707j, np.exp(0.75j * np.pi), False),
        (-0.707, np.exp(0.75j * np.pi), False),
        (-0.002 + 1j, -0.005 + 1j, False),
        (np.complex128(2 + 5j), 2.0, False),
        (np.array([2 + 5j]), [2], False),
        (2 + 0j, 2, True),
        (POLES, POLES, True),
        ([-0.494, -0.247 - 0.966j, -0.247 + 0.966j], POLES, True),
        ({-0.494, -0.247 - 0.966j, -0.247 + 0.966j}, POLES, True),
        ([-0.494, -0.247 + 0.966j, -0.247 + 0.966j], POLES, False),
        ([2, 1], [1.0, 2.0], False),
        (["Low", "high"], ["low", "high"], True),
        (np.inf, np.inf, True),
        (np.inf, 1.0, False),
        (np.nan, 1.0, False),
        ([[1], [2, 3]], [1, 2], False),
    ],
)
def test_small_complex_and_many_answers(answer, expected, right, capsys):
    check(answer, expected)
    assert capsys.readouterr().out[0] == ("✓" if right else "✗")
