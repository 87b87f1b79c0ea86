"""Reading a frequency sweep."""

from __future__ import annotations

import numpy as np

from ...core import checks
from ...data.measurement import Measurement
from ...data.origin import Column
from ...data.sources import DataSource
from ...files.paths import read_bytes, source_name
from ...options import DecimalMark, MagnitudeUnit
from ..questions import asks
from .request import Request
from .sources import file_table, require_few_enough, values_table
from .sweep.columns import Named, SweepColumns
from .sweep.levels import constant_input
from .sweep.values import MAGNITUDE_UNITS, StatedUnits, SweepValues
from .table.memory import in_memory

MAX_BYTES, MAX_ROWS = 30_000_000, 200_000


@asks
def read_measurement(
    source: DataSource,
    *,
    trace: Column | None = None,
    frequency: Column | None = None,
    magnitude: Column | None = None,
    phase: Column | None = None,
    vin: Column | None = None,
    vout: Column | None = None,
    unit: str | None = None,
    magnitude_unit: MagnitudeUnit | None = None,
    phase_unit: str | None = None,
    offset_db: float = 0.0,
    run: int | None = None,
    sheet: str | None = None,
    decimal: DecimalMark | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    skip_bad_rows: bool = False,
) -> Measurement:
    """Read a frequency sweep. If the source is unclear, the error shows its first rows and a call that reads it.

    Args:
        source: A Touchstone, SPICE, CSV, text or xlsx file (a path, an open file or bytes), a DataFrame, a dict of
            columns, or arrays such as ``(f, gain_db)``. Up to 30 MB and 200,000 rows.
        trace: The name of the one to read, such as ``"S31"``, ``"V(n2)"`` or ``"Trace 2"``. It is the gain as it
            stands, unless ``vin`` is given too.
        frequency, magnitude, phase, vin, vout: A column's heading, the start of it, or its position from 0. ``vin``
            may also be a constant level, such as ``"500 mV"``. ``False`` says that there is no ``phase`` or ``vin``.
        unit: The frequency's unit: Hz with any prefix, or ``"rad/s"``.
        magnitude_unit: ``"dB"``, ``"linear"``, ``"loss"`` for dB of attenuation, or ``"complex"`` for a real part
            with the imaginary one in the next column.
        phase_unit: ``"deg"`` or ``"rad"``.
        offset_db: Added to every gain, to take out an amplifier's or a probe's.
        run: Which run of a stepped simulation to read, from 1.
        sheet: The worksheet's name.
        decimal, delimiter, encoding: For text in which they cannot be told.
        skip_bad_rows: Leave out rows that lack a number and list them in ``skipped``, in place of refusing.
    """
    offset_db = checks.within("offset_db", offset_db, -400, 400, "dB")
    if magnitude_unit is not None:
        magnitude_unit = checks.choice("magnitude_unit", magnitude_unit, MAGNITUDE_UNITS)
    request = Request(
        "frequency", MAX_ROWS, source_name(source), run, sheet, decimal, delimiter, encoding, skip_bad_rows
    )
    if in_memory(source):
        table = values_table(source, request)
    else:
        table = file_table(read_bytes("source", source, MAX_BYTES), request)
    vin_is_level = isinstance(vin, str) and not table.headed(vin) and constant_input(vin) is not None
    named = Named(frequency, magnitude, phase, None if vin_is_level else vin, vout, trace)
    stated = StatedUnits(unit, magnitude_unit, phase_unit)
    with table.previewed():
        columns = SweepColumns(table, named, magnitude_unit, constant_input=vin_is_level)
        found = SweepValues(table, columns, stated, vin if vin_is_level else None, skip_bad_rows)
    require_few_enough(table, request)
    order = np.argsort(found.frequency, kind="stable")
    phase_deg = None if found.phase_deg is None else found.phase_deg[order]
    gain_db = found.gain_db[order] + offset_db
    return Measurement(
        found.frequency[order], gain_db, phase_deg, tuple(table.skipped), tuple(table.notes), table.origin
    )
