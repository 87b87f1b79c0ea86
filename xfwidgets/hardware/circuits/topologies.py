"""The op-amp circuits for one stage: their nodes, their gain from their parts, and their parts from f0, Q and a gain.

Inside a stage, the input is the node ``i`` and the output ``o``. Capacitors are picked from E6 first, such that the
resistors come out around 15 kΩ, and as near to E24 as they can.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from .parts import Values, nearest_stock, stock_near

_MIDDLE_OHMS = 15e3
_LEAST_FARADS, _MOST_FARADS = 1e-10, 1e-5

Sizes = dict[str, float]


class Topology(NamedTuple):
    """One kind of stage.

    Attributes:
        nodes: Each part's nodes. A part that has no value is left out.
        gain: The stage's gain with ideal op-amps, from the values by name, at ``s``.
    """

    title: str
    nodes: Mapping[str, str]
    gain: Callable[[Values, np.ndarray], np.ndarray]


def _g(values: Values, name: str) -> np.ndarray:
    """A resistor's conductance, which is zero if it is left out."""
    return 1 / values[name] if name in values else np.zeros(())


def _y(values: Values, s: np.ndarray, *names: str) -> np.ndarray:
    """The admittance of some parts in parallel."""
    return np.asarray(sum(s * values[name] if name[0] == "C" else _g(values, name) for name in names) + 0 * s)


def _sallen_key(
    first: np.ndarray, second: np.ndarray, back: np.ndarray, down: np.ndarray, split: np.ndarray
) -> np.ndarray:
    return first * second / ((first + split) * (second + down) + down * (second + back))


def _multiple_feedback(v: Values, s: np.ndarray) -> np.ndarray:
    product = v["R3"] * v["C1"] * v["C2"]
    return (
        -s / (v["R1"] * v["C2"]) / (s * s + s * ((v["C1"] + v["C2"]) / product) + (_g(v, "R1") + _g(v, "R2")) / product)
    )


def _biquad(v: Values, s: np.ndarray) -> np.ndarray:
    inverter, damping, direct = v["R8"] / v["R7"], 1 / (v["R1"] * v["C1"]), v["R8"] * _g(v, "R6")
    loop = inverter / (v["R3"] * v["C1"] * v["C2"])
    middle = direct * damping - inverter * _g(v, "R4") / v["C1"]
    return -((direct * s + middle) * s + loop * _g(v, "R5")) / ((s + damping) * s + loop / v["R2"])


RC_LOWPASS = Topology(
    "RC lowpass",
    {"R1": "i p", "C1": "p 0", "R2": "p 0", "U1": "p o o"},
    lambda v, s: _g(v, "R1") / _y(v, s, "R1", "R2", "C1"),
)
RC_HIGHPASS = Topology(
    "RC highpass", {"C1": "i p", "R1": "p 0", "U1": "p o o"}, lambda v, s: s * v["C1"] / _y(v, s, "C1", "R1")
)
DIVIDER = Topology(
    "Divider", {"R1": "i p", "R2": "p 0", "U1": "p o o"}, lambda v, s: _g(v, "R1") / _y(v, s, "R1", "R2")
)
AMPLIFIER = Topology(
    "Amplifier", {"R1": "o n", "R2": "n 0", "U1": "i n o"}, lambda v, s: v["R1"] * _y(v, s, "R1", "R2")
)
SALLEN_KEY_LOWPASS = Topology(
    "Sallen-Key lowpass",
    {"R1": "i a", "R2": "a p", "C1": "a o", "C2": "p 0", "R3": "a 0", "U1": "p o o"},
    lambda v, s: _sallen_key(_g(v, "R1"), _g(v, "R2"), s * v["C1"], s * v["C2"], _g(v, "R3")),
)
SALLEN_KEY_HIGHPASS = Topology(
    "Sallen-Key highpass",
    {"C1": "i a", "C2": "a p", "R1": "a o", "R2": "p 0", "U1": "p o o"},
    lambda v, s: _sallen_key(s * v["C1"], s * v["C2"], _g(v, "R1"), _g(v, "R2"), np.zeros(())),
)
MULTIPLE_FEEDBACK = Topology(
    "Multiple feedback",
    {"R1": "i a", "R2": "a 0", "C1": "a n", "C2": "a o", "R3": "n o", "U1": "0 n o"},
    _multiple_feedback,
)
#: Fleischer and Tow's: a damped integrator, an inverter and an integrator in a loop, with the input fed to all three.
BIQUAD = Topology(
    "Biquad",
    {
        **{"R1": "n a", "C1": "n a", "R3": "b n", "R4": "i n", "U1": "0 n a"},
        **{"R7": "a m", "R8": "m o", "R6": "i m", "U2": "0 m o"},
        **{"R2": "o k", "R5": "i k", "C2": "k b", "U3": "0 k b"},
    },
    _biquad,
)


def _middle(resistors: Mapping[str, float]) -> float:
    return math.sqrt(min(resistors.values()) * max(resistors.values()))


def _capacitors(seconds: Mapping[str, float]) -> list[float]:
    """The stock capacitors that give these time constants with resistors of a good size."""
    ideal = min(max(_middle(seconds) / _MIDDLE_OHMS, _LEAST_FARADS), _MOST_FARADS)
    return [stock for stock in stock_near(ideal, "E6") if max(ideal / 2.6, _LEAST_FARADS) <= stock <= 2.6 * ideal]


def _roundest(choices: Iterable[Sizes]) -> Sizes:
    """The choice whose resistors lie nearest to E24."""

    def error(sizes: Sizes) -> float:
        return sum(math.log(ohms / nearest_stock(ohms, "E24")) ** 2 for name, ohms in sizes.items() if name[0] == "R")

    return min(choices, key=error)


def around_capacitor(seconds: Mapping[str, float], *capacitors: str) -> Sizes:
    """Equal stock capacitors, and the resistors that have these time constants with them."""
    return _roundest(
        dict.fromkeys(capacitors, farads) | {name: time / farads for name, time in seconds.items()}
        for farads in _capacitors(seconds)
    )


def resistors(ratios: Mapping[str, float]) -> Sizes:
    """Resistors in these ratios, of which the first has a stock value."""
    first = next(iter(ratios.values()))
    scale = nearest_stock(_MIDDLE_OHMS * first / _middle(ratios), "E6") / first
    return {name: ratio * scale for name, ratio in ratios.items()}


def divider(gain: float) -> Sizes:
    """For a gain below 1."""
    return resistors({"R2": gain, "R1": 1 - gain})


def _split(ohms: float, gain: float, to_ground: str) -> Sizes:
    """``R1`` as a divider with this gain, and the same resistance looking back."""
    return {"R1": ohms / gain} | ({to_ground: ohms / (1 - gain)} if gain < 1 else {})


def rc_lowpass(w: float, gain: float) -> Sizes:
    """For a gain up to 1."""
    sizes = around_capacitor({"R1": 1 / w}, "C1")
    return sizes | _split(sizes["R1"], gain, "R2")


def sallen_key_lowpass(w: float, q: float, gain: float) -> Sizes:
    """For a gain up to 1. Real resistors need C1 ≥ 4Q²·C2."""
    choices = []
    for down in _capacitors({"R1": 1 / (2 * q * w)}):
        least, total = 4 * q * q * down, 1 / (w * q * down)
        for back in [stock for stock in stock_near(least, "E6") if stock >= least * (1 - 1e-12)][:2]:
            larger = total / 2 * (1 + math.sqrt(max(1 - least / back, 0)))
            choices.append(
                {"C1": back, "C2": down, "R2": larger} | _split(1 / (w * w * back * down * larger), gain, "R3")
            )
    return _roundest(choices)


def sallen_key_highpass(w: float, q: float) -> Sizes:
    """For a gain of 1."""
    return around_capacitor({"R1": 1 / (2 * q * w), "R2": 2 * q / w}, "C1", "C2")


def multiple_feedback(w: float, q: float, gain: float) -> Sizes:
    """For a gain at the centre below 2Q², which is inverted."""
    return around_capacitor({"R1": q / (gain * w), "R2": q / ((2 * q * q - gain) * w), "R3": 2 * q / w}, "C1", "C2")


def biquad(w: float, q: float, top: tuple[float, float, float], swings: tuple[float, float] = (1, 1)) -> Sizes | None:
    """For a numerator, which is inverted, or None if that needs a negative part.

    ``swings`` multiplies the voltages at the two inner op-amps, and leaves the output as it is.
    """
    (direct, middle, constant), (first, last) = top, swings
    fed = direct * w / q - middle
    if min(direct, fed, constant) < 0:
        return None

    def present(**conductances: float) -> Sizes:
        return {name: 1 / conductance for name, conductance in conductances.items() if conductance}

    return (
        around_capacitor(present(R1=w / q, R3=w * first / last, R4=fed * first), "C1")
        | resistors(present(R8=1, R7=1 / first, R6=direct))
        | around_capacitor(present(R2=w * last, R5=constant / w * last), "C2")
    )
