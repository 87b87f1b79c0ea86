"""A source that is too large is refused before its rows are parsed, and one that just fits is read."""

import io

import openpyxl
import pytest

import xfwidgets as xf
from xfwidgets.homework import word_table
from xfwidgets.reading import measurements, signals
from xfwidgets.reading.formats import arduino, labview, ltspice_text, ngspice_text, touchstone
from xfwidgets.reading.table import rows

from .sources import recording, sweep

LIMIT = 2000
LABVIEW = "LabVIEW Measurement\t\nChannels\t1\nDelta_X\t0.001\nX_Value\tV\n"
#: The reader, the lines above the rows, and a row with its number from 0 and from 1.
LAYOUTS = {
    "table": (recording, "time (s),x\n", "{0},1.5\n"),
    "spaced table": (recording, "time (s),x\n", "{0},1.5\n\n"),
    "sweep": (sweep, "f (Hz),gain (dB)\n", "{1},1.5\n"),
    "arduino": (recording, "", "a:1.5\n"),
    "labview": (recording, LABVIEW, "\t1.5\n"),
    "tektronix": (recording, "Record Length,9\nSample Interval,1\nTIME,CH1\n", "{0},1.5\n"),
    "rigol": (recording, "X,CH1,Start,Increment\nSequence,Volt,0,1e-3\n", "{0},1.5\n"),
    "openbci": (recording, "%OpenBCI Raw\n%Sample Rate = 250 Hz\n", "{0}, 1.5\n"),
    "physionet": (recording, "'sample interval','MLII'\n'0.004 sec','mV'\n", "{0},1.5\n"),
    "touchstone": (sweep, "# Hz S RI R 50\n", "{1} 0 0 1 0 1 0 0 0\n! Port Impedance 50 0\n"),
    "three ports": (
        lambda text: sweep(text, trace="S21"),
        "# Hz S RI R 50\n",
        "{1} 0 0 1 0 1 0\n1 0 0 0 1 0\n1 0 1 0 0 0\n",
    ),
    "ltspice": (sweep, "Freq.\tV(out)\n", "{1}\t(-1.0e+00dB,-2.0e+00°)\n"),
    "wrdata": (sweep, " frequency vdb(out)\n", " {1:.8e}  1.00000000e+00 \n"),
    "print": (sweep, "Index   frequency       vdb(out)\n", "{0}\t{1:.6e}\t1.000000e+00\n"),
}


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    for module in signals, measurements, word_table:
        monkeypatch.setattr(module, "MAX_ROWS", LIMIT)


@pytest.fixture
def no_parsing(monkeypatch):
    parsers = [
        (rows, "split_rows"),
        (touchstone, "_sections"),
        (arduino, "_pairs"),
        (labview, "_segments"),
        (ltspice_text, "_sweep"),
        (ngspice_text, "_groups"),
        (word_table, "_split"),
        (openpyxl, "load_workbook"),
    ]
    for module, name in parsers:
        monkeypatch.setattr(module, name, lambda *_, name=name, **__: pytest.fail(f"{name} was called"))


def text_of(layout, count):
    _, head, row = LAYOUTS[layout]
    return head + "".join(row.format(i, i + 1) for i in range(count))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_too_many_rows_are_refused_unparsed(layout, no_parsing):
    with pytest.raises(xf.SpecError, match="at most 2,000 rows"):
        LAYOUTS[layout][0](text_of(layout, LIMIT + 1001))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_as_many_rows_as_allowed_are_read(layout):
    found = LAYOUTS[layout][0](text_of(layout, LIMIT))
    assert len(found.samples if isinstance(found, xf.Signal) else found.frequency) == LIMIT


def test_the_limit_is_for_each_run():
    heading, run = text_of("ltspice", LIMIT).split("\n", 1)
    text = f"{heading}\n" + "".join(f"Step Information: R={i}\n{run}" for i in range(3))
    with pytest.raises(xf.SpecError, match="which of the 3"):
        sweep(text)
    assert len(sweep(text, run=2).frequency) == LIMIT


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("piece", "count", "message"), [("1 ", 500_001, "one row on each line"), ("\n", 6 * LIMIT, "at most 2,000 rows")]
)
def test_an_endless_line_and_endless_empty_lines_are_refused_unparsed(layout, piece, count, message, no_parsing):
    with pytest.raises(xf.SpecError, match=message):
        LAYOUTS[layout][0](text_of(layout, 5) + piece * count)


def test_a_large_table_of_very_long_lines_is_refused_unparsed(no_parsing):
    with pytest.raises(xf.SpecError, match="only the columns that you need"):
        recording(("1," * 9000 + "1\n") * 600)


def test_an_endless_class_list_is_refused_unparsed(no_parsing):
    with pytest.raises(xf.SpecError, match="at most 2,000 rows"):
        word_table.word_rows(b"Ada\n" * 6 * LIMIT)


def test_a_long_workbook_is_refused_unparsed(no_parsing):
    book = openpyxl.Workbook()
    for i in range(LIMIT + 1001):
        book.active.append([i, 1.5])
    book.save(file := io.BytesIO())
    with pytest.raises(xf.SpecError, match="at most 2,000 rows"):
        sweep(file.getvalue())
