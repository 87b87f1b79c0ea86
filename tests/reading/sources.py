"""Small files in the layouts of real programs, with invented numbers, and shorthands for reading text."""

from pathlib import Path

import xfwidgets as xf

SAMPLES = Path(__file__).parent / "samples"


def as_source(source):
    return source.encode() if isinstance(source, str) else source


def sweep(source, **options):
    return xf.read_measurement(as_source(source), **options)


def recording(source, **options):
    return xf.read_signal(as_source(source), **options)
