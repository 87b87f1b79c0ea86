"""What can be measured without a browser."""

import gc
import json
import statistics
import subprocess
import sys
import time
from unittest import mock

import ipywidgets
import numpy as np
from scipy import signal

import xfwidgets as xf

from ..gestures import drag, find


def ratio(name, ours, theirs, target):
    return f"{name}: {ours:.2f} ms against {theirs:.2f} ms, {ours / theirs:.2f}× (target {target})"


def medians(count, *actions):
    """The median milliseconds of each action, taking turns so that all meet the same load."""
    times = [[] for _ in actions]
    for i in range(count):
        for action, found in zip(actions, times, strict=True):
            start = time.perf_counter()
            action(i)
            found.append(1e3 * (time.perf_counter() - start))
    return [statistics.median(found) for found in times]


def design_against_scipy(passband, stopband):
    # Every level is new, so no cache can help either side.
    def ours(i):
        return xf.design(xf.Spec(passband, stopband, 0.5 + i * 1e-4, 60 + i * 1e-3, fs=8000)).filter.sos

    def theirs(i):
        return signal.iirdesign(passband, stopband, 0.5 + i * 1e-4, 60 + i * 1e-3, output="sos", fs=8000)

    return medians(600, ours, theirs)


def by_order_against_scipy(order, band, edges):
    def ours(i):
        return xf.by_order("ellip", order, band, edges, fs=8000, ripple_db=0.5 + i * 1e-4, attenuation_db=60).filter.sos

    def theirs(i):
        return signal.iirfilter(order, edges, 0.5 + i * 1e-4, 60, band, ftype="ellip", output="sos", fs=8000)

    return medians(600, ours, theirs)


def traffic(action):
    """The number of messages that an action sends to the browser, and their kilobytes."""
    sizes = []

    def count(widget, message, buffers=None):
        sizes.append(len(json.dumps(message)) + sum(memoryview(buffer).nbytes for buffer in buffers or ()))

    with mock.patch.object(ipywidgets.Widget, "_send", count):
        action()
    return f"{len(sizes)} messages, {sum(sizes) / 1e3:.1f} kB"


def live_widgets():
    gc.collect()
    return len(ipywidgets.widgets.widget._instances)


def growth(action, count):
    """Widgets and blocks of memory gained over ``count`` actions, after others have filled the caches."""
    warm = min(count // 5, 200)
    for i in range(warm):
        action(i)
    widgets, blocks = live_widgets(), sys.getallocatedblocks()
    for i in range(warm, warm + count):
        action(i)
    return f"{live_widgets() - widgets:+} widgets, {sys.getallocatedblocks() - blocks:+} of {blocks} memory blocks"


def report():
    inner, outer = (1000, 2000), (800, 2400)
    yield ratio("design, elliptic bandpass, against iirdesign", *design_against_scipy(inner, outer), "≤ 1.25")
    yield ratio("design, elliptic bandstop, against iirdesign", *design_against_scipy(outer, inner), "≤ 1.0")
    for order, band, edges in (
        (6, "bandpass", inner),
        (8, "lowpass", 1000),
        (4, "lowpass", 1000),
        (2, "lowpass", 1000),
    ):
        times = by_order_against_scipy(order, band, edges)
        yield ratio(f"by_order, elliptic {band} of order {order}, against iirfilter", *times, "≤ 1.25")

    tenth = xf.design(xf.Spec((800, 1250), (600, 1700), 1, 50, unit="Hz"), order=5, match="split")
    for circuit in (xf.ladder(tenth), xf.active(tenth)):
        (time_ms,) = medians(5, lambda i, circuit=circuit: circuit.tolerance(1, seed=i))
        yield f"1,000 trials of a tenth-order {circuit.title}: {time_ms:.0f} ms (target ≤ 1000)"

    explorers = [xf.Explorer(family="chebyshev1", order=order) for order in (100, 10)]
    steps = (lambda i, e=e: e.model.attempt({"ripple_db": 0.5 + i / 1000}, drag="move") for e in explorers)
    yield ratio("kernel's share of a redraw, order 100 against 10", *medians(100, *steps), "≤ 3")

    explorer = xf.Explorer()
    slider, response = find(explorer, "ripple_db"), find(explorer, "response", ipywidgets.Box)
    yield f"one slider step: {traffic(lambda: slider.set_state({'index': slider.index + 1}))}"
    yield f"one drag step: {traffic(lambda: drag(response, 'passband', 1, [0.55], release=False))}"

    design, samples = (
        xf.design(xf.Spec((45, 55), (49, 51), 1, 40, fs=48000)),
        np.random.default_rng(0).random((28_800_000, 2)),
    )
    sos = design.filter.sos
    times = medians(3, lambda i: xf.apply(design, samples), lambda i: signal.sosfilt(sos, samples, axis=0))
    yield ratio("ten minutes of 48 kHz stereo, against sosfilt", *times, "≤ 1.5")

    script = "import sys, xfwidgets as xf; xf.design(xf.Spec(1, 2, 1, 40, fs=9)).filter.sos; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    yield f"import and design load: {sorted({'bqplot', 'matplotlib', 'pandas', 'scipy'} & set(loaded))}"
    yield f"10,000 updates: {growth(lambda i: explorer.model.update(ripple_db=0.5 + i / 20_000), 10_000)}"
    yield f"100 Explorers opened and closed: {growth(lambda i: xf.Explorer().close(), 100)}"
