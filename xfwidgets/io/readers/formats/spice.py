"""What the outputs of all SPICE simulators share: the names of traces, and several runs in one file."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from itertools import pairwise

import numpy as np

from ....core.arrays import Reals
from ..table.table import Meaning, NumberTable, Table, Timing, polar_columns


def node_key(name: str) -> str:
    """One spelling for a node's voltage: ``V(out)`` and Xyce's ``OUT`` are both ``out``."""
    key = name.casefold().replace(" ", "")
    return key[2:-1] if re.fullmatch(r"v\([^()]*\)", key) else key


def choose_defaults(table: Table, traces: Collection[str]) -> None:
    """The output is V(out), or the only trace besides V(in). A sweep is divided by V(in), if that is there."""
    by_key = {node_key(name): name for name in traces}
    source = by_key.get("in") or by_key.get("vin")
    others = [name for name in traces if name != source]
    table.output = by_key.get("out") or by_key.get("vout") or (others[0] if len(others) == 1 else None)
    # An expression such as V(out)/V(in) is a gain already.
    if table.output and re.fullmatch(r"[^()*/]+", node_key(table.output)):
        table.reference = source


def run_slices(axis: Reals) -> list[slice]:
    """The rows of each run, where a stepped simulation starts its axis again."""
    restarts = np.flatnonzero((axis[1:] == axis[:1]) & (axis[1:] != axis[:-1])) + 1
    return [slice(start, end) for start, end in pairwise([0, *restarts, len(axis)])]


def simulation_table(axis: str, scale: Reals, traces: Mapping[str, np.ndarray]) -> Table:
    """Real traces over time, or complex ones over frequency."""
    columns, meanings = [(f"{axis} ({'s' if axis == 'time' else 'Hz'})", scale)], dict[int, Meaning]()
    for name, values in traces.items():
        if np.iscomplexobj(values):
            meanings |= {len(columns): Meaning(name, "level"), len(columns) + 1: Meaning(name, "phase")}
            columns += polar_columns(name, values)
        else:
            columns.append((name, values))
    table = NumberTable(columns)
    table.meanings = meanings
    if axis == "time":
        table.timings[None] = Timing(column=0, exact=True)
    if meanings or axis == "time":
        choose_defaults(table, traces)
    return table
