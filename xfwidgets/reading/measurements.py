"""Reading a frequency sweep."""

from __future__ import annotations

import numpy as np

from ..core import checks
from ..core.notation import decibels
from ..data.measurement import Measurement
from ..data.origin import Column
from ..data.sources import DataSource
from ..files.paths import read_bytes, source_name
from ..options import DecimalMark, MagnitudeUnit
from .questions import asks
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
    """Read a measured or simulated frequency response from a file or a table.

    Try it first with only ``source``. If something is unclear, the error shows the first rows and a call that reads
    them. You can name a column by its heading, by the start of its heading, or by its position counted from 0.

    Args:
        source: A Touchstone, SPICE, CSV, text or xlsx file, given as a path, an open file or bytes. It can also be a
            DataFrame, a dict of columns, or arrays such as ``(f, gain_db)``. The limit is 30 MB and 200,000 rows.
        trace: The curve to read if there are several, such as ``"S31"``, ``"V(n2)"`` or ``"Trace 2"``. It is not
            divided by an input unless you also give ``vin``.
        frequency: The column of frequencies.
        magnitude: The column of gains.
        phase: The column of phases, or False if there is none.
        vin: The column of input voltages, or False if there is none. It can also be a constant, such as ``"500 mV"``.
        vout: The column of output voltages.
        unit: The unit of the frequencies. It is ``"rad/s"``, or Hz with any prefix, such as ``"kHz"``.
        magnitude_unit: The unit of the gains, ``"dB"`` or ``"linear"``. Use ``"loss"`` for attenuation in dB. Use
            ``"complex"`` for a real part, with the imaginary part in the next column.
        phase_unit: The unit of the phases, ``"deg"`` or ``"rad"``.
        offset_db: A number of dB to add to every gain. For example, −20 removes the gain of a 20 dB amplifier.
        run: Which run to read if the file holds several, counted from 1.
        sheet: The name of the worksheet, in an xlsx file.
        decimal: The decimal mark, ``"."`` or ``","``, if the file does not make it clear.
        delimiter: The character between the columns, such as ``";"``, if the file does not make it clear.
        encoding: The text encoding, such as ``"cp1252"``, if the file does not make it clear.
        skip_bad_rows: If True, rows that lack a number are left out and listed in ``skipped``. If False, such a row is
            an error.

    Returns:
        A ``Measurement``. Print it to see which columns were read.

    Example:
        >>> import xfwidgets as xf
        >>> sweep = xf.read_measurement({"f (kHz)": [0.5, 1, 2], "gain (dB)": [-0.2, -0.9, -41]})
        >>> sweep.frequency.tolist()
        [500.0, 1000.0, 2000.0]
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
    if type(vin) is int and vin >= len(table.names) == 2:
        # A table of two columns has no column for the input.
        vin = f"{vin} V"
    vin_is_level = isinstance(vin, str) and not table.headed(vin) and constant_input(vin) is not None
    named = Named(frequency, magnitude, phase, None if vin_is_level else vin, vout, trace)
    stated = StatedUnits(unit, magnitude_unit, phase_unit)
    with table.previewed():
        columns = SweepColumns(table, named, magnitude_unit, constant_input=vin_is_level)
        found = SweepValues(table, columns, stated, vin if vin_is_level else None, skip_bad_rows)
    require_few_enough(table, request)
    table.origin.name, table.origin.first_line = "" if in_memory(source) else request.name, int(table.lines[0])
    table.notes += [f"{decibels(offset_db)} added to every gain"] if offset_db else []
    order = np.argsort(found.frequency, kind="stable")
    phase_deg = None if found.phase_deg is None else found.phase_deg[order]
    gain_db = found.gain_db[order] + offset_db
    return Measurement(
        found.frequency[order], gain_db, phase_deg, tuple(table.skipped), tuple(table.notes), table.origin
    )
