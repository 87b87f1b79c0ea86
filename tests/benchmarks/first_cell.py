"""The time from running the first cell in a new kernel until its widget leaves that kernel."""

import os
import statistics
import time

from jupyter_client.manager import run_kernel

from ..refresh_lessons import ROOT
from .kernel import ratio

EXPLORER = "import xfwidgets as xf\nxf.Explorer()"
BARE = """
import bqplot as bq, ipywidgets as widgets, numpy as np
figures = []
for _ in range(3):
    scales = {"x": bq.LinearScale(), "y": bq.LinearScale()}
    line = bq.Lines(x=np.arange(500.0), y=np.arange(500.0), scales=scales)
    figures.append(bq.Figure(marks=[line], axes=[bq.Axis(scale=scales["x"]), bq.Axis(scale=scales["y"], side="left")]))
widgets.HBox(figures)
"""


def first_cell(source):
    """The milliseconds until the widget arrives, and until the cell has finished."""
    with run_kernel(env=os.environ | {"PYTHONPATH": str(ROOT)}) as client:
        client.execute_interactive("pass")
        arrivals, start = [], time.perf_counter()

        def on_output(message):
            if any("widget-view" in kind for kind in message["content"].get("data", ())):
                arrivals.append(time.perf_counter())

        client.execute_interactive(source, output_hook=on_output, allow_stdin=True)
        return 1e3 * (arrivals[0] - start), 1e3 * (time.perf_counter() - start)


def report():
    runs = [(*first_cell(EXPLORER), first_cell(BARE)[0]) for _ in range(9)]
    widget, whole, bare = map(statistics.median, zip(*runs, strict=True))
    yield ratio("first cell until the widget is sent, against three bare figures", widget, bare, "≤ 2.5")
    yield f"first cell until its record is sent too: {whole:.0f} ms"
