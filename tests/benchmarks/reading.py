"""A clean CSV file of a million rows, read by us and by pandas."""

import tempfile
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd

import xfwidgets as xf

from .kernel import medians, ratio


def report():
    samples = np.random.default_rng(0).normal(size=1_000_000)
    for name, values in {"5 decimals": samples.round(5), "17 digits": samples}.items():
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "long.csv"
            pd.DataFrame({"time (s)": np.arange(len(values)) / 1000, "x": values}).to_csv(path, index=False)
            times = medians(7, lambda i, path=path: xf.read_signal(path), lambda i, path=path: pd.read_csv(path))
            yield ratio(f"a million rows with {name}, against read_csv", *times, "≤ 3")
            tracemalloc.start()
            xf.read_signal(path)
            peak, size = tracemalloc.get_traced_memory()[1], path.stat().st_size
            tracemalloc.stop()
            yield f"its peak memory: {peak / 1e6:.0f} MB for {size / 1e6:.0f} MB, {peak / size:.1f}× (target ≤ 5)"
    plain, with_units = (
        "".join(["time (s),x\n", *(f"{i / 1000},{x:.3f}{unit}\n" for i, x in enumerate(samples.tolist()))]).encode()
        for unit in ("", " V")
    )
    times = medians(5, lambda i: xf.read_signal(with_units), lambda i: xf.read_signal(plain))
    yield ratio("a million cells with units, against plain ones", *times, "≤ 5")
