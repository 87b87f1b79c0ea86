"""Reading a frequency sweep."""

from __future__ import annotations

import re
from typing import Any

import numpy as np

from ...core import checks
from ...core.arrays import Reals
from ...core.checks import SpecError
from ...data.measurement import Measurement
from .ltspice import from_ltspice
from .sweep_columns import SIDES, SweepColumns
from .table import headings
from .table.sideways import from_across
from .table.sources import read_rows
from .table.table import Column, Table
from .touchstone import from_touchstone

MAX_BYTES, MAX_ROWS = 30_000_000, 200_000


def _gain_db(columns: SweepColumns, values: dict[str, Reals], magnitude_unit: str | None) -> Reals:
    table, chosen = columns.table, columns.chosen

    def in_db(role: str, linear: bool) -> Reals:
        level = values[role]
        if linear:
            table.require(
                (level > 0 if role == "vin" else level >= 0) & (level < np.inf),
                chosen[role],
                "be a positive amplitude",
                level,
            )
            with np.errstate(divide="ignore"):
                return 20 * np.log10(level)
        return level

    if "real" in chosen:
        with np.errstate(divide="ignore", over="ignore"):
            gain = 20 * np.log10(np.hypot(values["real"], values["imag"]))
    elif "magnitude" in chosen:
        kinds = "dB", "linear", "loss"
        kind = (
            columns.magnitude_kind(values["magnitude"])
            if magnitude_unit is None
            else checks.choice("magnitude_unit", magnitude_unit, kinds)
        )
        gain = in_db("magnitude", kind == "linear") * (-1 if kind == "loss" else 1)
    else:
        # Levels in dB must share one reference, and amplitudes one measure, for their ratio to be a gain.
        marks = [{re.sub(r"^[muμn]?v", "", w) for w in columns.words(chosen[role])} for role in SIDES]
        kinds_of = [{w for w in mark if w.startswith("db") or w in ("pp", "rms", "p", "pk")} for mark in marks]
        if kinds_of[0] != kinds_of[1] and (all(kinds_of) or columns.in_decibels("vin") or columns.in_decibels("vout")):
            raise SpecError(
                f"vin and vout must be measured alike, got {table.listing([chosen[role] for role in SIDES])}"
            )
        with np.errstate(invalid="ignore"):
            gain = in_db("vout", not columns.in_decibels("vout")) - in_db("vin", not columns.in_decibels("vin"))
    table.require(gain < 6000, chosen.get("magnitude", chosen.get("vout", 0)), "give a finite gain", gain)
    return gain + 0.0


def read_measurement(
    source: Any,
    *,
    frequency: Column | None = None,
    magnitude: Column | None = None,
    phase: Column | None = None,
    vin: Column | None = None,
    vout: Column | None = None,
    unit: str | None = None,
    magnitude_unit: str | None = None,
    phase_unit: str | None = None,
    offset_db: float = 0.0,
    run: int | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    skip_bad_rows: bool = False,
) -> Measurement:
    """Read a frequency sweep. Where the source is ambiguous, the error names the argument that settles it.

    Args:
        source: A CSV, TSV, spaced-text or xlsx file (a path, an open file or bytes), a DataFrame, a dict of
            columns, or arrays such as ``(f, gain_db)``. Up to 30 MB and 200,000 rows.
        frequency, magnitude, phase, vin, vout: A column's heading, the start of it, or its position from 0.
        unit: The frequency's unit: Hz with any prefix, or ``"rad/s"``.
        magnitude_unit: ``"dB"``, ``"linear"``, or ``"loss"`` for dB of attenuation.
        phase_unit: ``"deg"`` or ``"rad"``.
        offset_db: Added to every gain, to take out an amplifier's or a probe's.
        run: Which run of a stepped LTspice export to read, from 1.
        sheet: The worksheet's name.
        decimal, delimiter, encoding: For text in which they cannot be told.
        skip_bad_rows: Leave out rows that lack a number and list them in ``skipped``, in place of refusing.
    """
    rows = read_rows(source, MAX_BYTES, MAX_ROWS, encoding, delimiter, sheet)
    rows = from_across(from_touchstone(from_ltspice(rows, run)))
    table = Table(rows, decimal)
    columns = SweepColumns(
        table, {"frequency": frequency, "magnitude": magnitude, "phase": phase, "vin": vin, "vout": vout}
    )
    columns.choose()
    scales = {"frequency": columns.frequency_scale(unit)}
    scales |= {role: columns.level_scale(role) for role in columns.level_roles()}
    if "phase" in columns.chosen:
        scales["phase"] = lambda cell: 1.0 if not cell or cell.lower() in headings.DEGREES else None
    read = table.numbers({columns.chosen[role]: scale for role, scale in scales.items()}, skip_bad_rows)
    values = dict(zip(scales, read, strict=True))
    f = values["frequency"]
    one_way = (f[1:] >= f[:-1]).all() or (f[1:] <= f[:-1]).all()
    if columns.guessed_frequency and not (one_way and f.min() >= 0):
        raise SpecError("frequency must name a column, because there are no headings and the first is not a sweep")
    table.require((f >= 0) & (f <= 1e18), columns.chosen["frequency"], "be a frequency from 0 to 1e18 Hz", f)
    gain = _gain_db(columns, values, magnitude_unit) + checks.within("offset_db", offset_db, -400, 400, "dB")
    degrees = np.degrees(np.arctan2(values["imag"], values["real"])) if "real" in values else None
    if "phase" in values:
        table.require(np.abs(values["phase"]) < 1e12, columns.chosen["phase"], "be a finite phase", values["phase"])
        degrees = columns.degrees(phase_unit, values["phase"])
    order = np.argsort(f, kind="stable")
    return Measurement(
        f[order], gain[order], None if degrees is None else degrees[order], tuple(table.skipped), tuple(columns.notes)
    )
