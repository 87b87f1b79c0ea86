"""The voltages inside one op-amp stage, by nodal analysis, and what they say of the op-amps that it needs."""

from __future__ import annotations

import math

import numpy as np

from ...core.arrays import Complexes, Reals
from ...core.rational import DB_PER_NEPER
from .topologies import Sizes, Topology

#: How far its op-amps may move a stage's gain in the passband.
OP_AMP_ERROR_DB = 0.1


def voltages(topology: Topology, sizes: Sizes, w: Reals, bandwidth: float = math.inf) -> dict[str, Complexes]:
    """Each node's voltage for 1 V in, with op-amps whose gain falls as 1/f to 1 at ``bandwidth`` Hz."""
    nodes = sorted({node for ends in topology.nodes.values() for node in ends.split()})
    index, matrix = {node: i for i, node in enumerate(nodes)}, np.zeros((len(w), len(nodes), len(nodes)), dtype=complex)
    for name, value in sizes.items():
        a, b = (index[node] for node in topology.nodes[name].split())
        admittance = 1j * w * value if name[0] == "C" else 1 / value
        for row, column, sign in ((a, a, 1), (b, b, 1), (a, b, -1), (b, a, -1)):
            matrix[:, row, column] += sign * admittance
    # Where a source or an op-amp sets the voltage, its own equation takes the place of the sum of currents.
    for node in ("0", "i"):
        matrix[:, index[node]] = np.eye(len(nodes))[index[node]]
    for plus, minus, output in (
        [index[n] for n in ends.split()] for name, ends in topology.nodes.items() if name[0] == "U"
    ):
        matrix[:, output] = np.eye(len(nodes))[plus] - np.eye(len(nodes))[minus]
        matrix[:, output, output] -= 1j * w / math.tau / bandwidth
    matrix /= np.abs(matrix).max(axis=2, keepdims=True)
    solved: np.ndarray = np.linalg.solve(
        matrix, np.broadcast_to(np.eye(len(nodes))[:, [index["i"]]], (len(w), len(nodes), 1))
    )
    return {node: solved[:, i, 0] for node, i in index.items()}


def bandwidth_needed(topology: Topology, sizes: Sizes, w: Reals) -> float:
    """The gain-bandwidth in Hz, to two figures, from which a stage keeps within ``OP_AMP_ERROR_DB`` at ``w``."""
    ideal = voltages(topology, sizes, w)["o"]

    def is_enough(bandwidth: float) -> bool:
        error = np.log(np.abs(voltages(topology, sizes, w, bandwidth)["o"] / ideal))
        return bool(DB_PER_NEPER * np.abs(error).max() <= OP_AMP_ERROR_DB)

    # Never less than ten times the highest frequency, below which an op-amp is hardly one.
    low = 10 * float(w.max()) / math.tau
    high = low * 1e8
    while high > 1.03 * low:
        middle = math.sqrt(low * high)
        low, high = (low, middle) if is_enough(middle) else (middle, high)
    step = 10 ** math.floor(math.log10(high) - 1)
    return float(f"{math.ceil(high / step) * step:.3g}")
