import math

import pytest

import xfwidgets as xf
from xfwidgets.core.domain import Domain
from xfwidgets.parsing.quantities import entry_text, parse_frequency, parse_level

HZ, RAD, DIGITAL, PI, SAMPLE = Domain("Hz"), Domain("rad/s"), Domain("Hz", 8000), Domain("pi"), Domain("rad/sample")


@pytest.mark.parametrize(
    ("text", "domain", "value"),
    [
        ("2.4 GHz", HZ, 2.4e9),
        ("1k", HZ, 1000),
        (" 44,1 KHZ ", HZ, 44100),
        ("0,5", HZ, 0.5),
        ("0,125", HZ, 0.125),
        (".5", HZ, 0.5),
        ("5 mHz", HZ, 0.005),
        ("5 MHz", HZ, 5e6),
        ("20 µHz", HZ, 2e-5),
        ("1e3", HZ, 1000),
        ("1 000 000", HZ, 1e6),
        ("3\u202f400", HZ, 3400),
        ("1,000,000", HZ, 1e6),
        ("1,234.5", HZ, 1234.5),
        ("−50", HZ, -50),
        ("100π rad/s", HZ, 50),
        ("50 Hz", RAD, 100 * math.pi),
        ("2*pi*50", RAD, 100 * math.pi),
        ("2 krad/s", RAD, 2000),
        ("0.2π", DIGITAL, 800),
        ("pi/4", DIGITAL, 1000),
        ("0.2π", PI, 0.2),
        ("0.2", PI, 0.2),
        ("1 rad/sample", PI, 1 / math.pi),
        ("0,2 pi", SAMPLE, 0.2 * math.pi),
    ],
)
def test_frequencies(text, domain, value):
    assert parse_frequency("edge", text, domain) == pytest.approx(value, rel=1e-15)


@pytest.mark.parametrize(
    ("text", "domain", "message"),
    [
        ("", HZ, "be a frequency such as"),
        ("fifty", HZ, "be a frequency such as"),
        ("nan", HZ, "be a frequency such as"),
        ("5 dB", HZ, "be a frequency such as"),
        ("3,400", HZ, "write 3400 or 3.400"),
        ("5 mhz", HZ, "write mHz or MHz"),
        ("40 60", HZ, "be a single number"),
        ("10³", HZ, "use plain digits"),
        ("1.2.3", HZ, "one decimal point"),
        ("1e999", HZ, "be finite"),
        ("pi/0", PI, "not divide by zero"),
        ("0.2π", HZ, "the filter is analog"),
        ("1 kHz", PI, "no sample rate"),
        ("1" * 500, HZ, "at most 80 characters"),
    ],
)
def test_refused_frequencies(text, domain, message):
    with pytest.raises(xf.SpecError, match=f"^edge must .*{message}"):
        parse_frequency("edge", text, domain)


def test_levels():
    assert parse_level("ripple_db", "0,5 dB") == 0.5
    assert parse_level("ripple_db", "δp = 0.5") == pytest.approx(6.0206, rel=1e-5)
    assert parse_level("attenuation_db", "1%") == parse_level("attenuation_db", "d=0.01") == pytest.approx(40)
    with pytest.raises(xf.SpecError, match="ripple_db must be a level"):
        parse_level("ripple_db", "1 Hz")


@pytest.mark.parametrize("domain", [HZ, RAD, DIGITAL, PI, SAMPLE])
@pytest.mark.parametrize("value", [2.4835e9, 1e-7, 0.125, 3400, 123456.789, 1000000.25])
def test_what_a_box_shows_reads_back(domain, value):
    assert parse_frequency("edge", entry_text(value, domain), domain) == pytest.approx(value, rel=1e-15)
