"""SI prefixes, for writing numbers and for reading them."""

from __future__ import annotations

#: The symbol that is written for each power of ten.
PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G", 12: "T"}
#: The power of ten for each symbol that is read: the written ones, and what people type in their place.
POWERS = {symbol: power for power, symbol in PREFIXES.items()} | {"u": -6, "μ": -6, "K": 3, "g": 9}


def prefix_factor(symbol: str, least: int, most: int) -> float | None:
    """The factor that a prefix stands for, or None unless it is one of the powers from ``least`` to ``most``."""
    power = POWERS.get(symbol)
    return float(f"1e{power}") if power is not None and least <= power <= most else None
