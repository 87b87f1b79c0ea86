import csv
import io

import numpy as np
import pytest

import xfwidgets as xf

from ..specs import EXAMPLE, band_samples

RC = xf.active(xf.design(xf.Spec(1000, 20_000, 3, 20, unit="Hz"), "butterworth", match="split"))


@pytest.mark.parametrize(
    ("series", "value", "stock"),
    [("E6", 8300, 10_000), ("E12", 8300, 8200), ("E24", 2.85, 3), ("E48", 5e5, 5.11e5), ("e96", 5e5, 4.99e5)],
)
def test_rounding_to_a_series(series, value, stock):
    parts = RC.with_values(r11=value).rounded(series).parts
    assert [part.value for part in parts[:2]] == [RC.parts[0].value, stock]


def test_the_verdict_is_what_a_dense_grid_finds():
    circuit = xf.ladder(xf.design(EXAMPLE, order=5)).rounded("E12")
    passing, stopping = (circuit.magnitude_db(f) for f in band_samples(EXAMPLE, 20_000))
    found = circuit.compliance
    assert (found.met, found.ripple_db, found.attenuation_db) == (
        False,
        *map(pytest.approx, (-passing.min(), -stopping.max())),
    )


def test_the_share_that_pass_is_the_closed_form_s():
    """With exact resistors, the capacitor alone moves the cutoff, and is even within its tolerance."""
    cutoff = RC.design.filter.stages[0].f0
    most, least = cutoff / 1000 * np.sqrt(10**0.3 - 1), cutoff / 20_000 * np.sqrt(99)
    found = RC.tolerance({"R": 0, "C": 60}, trials=5000, seed=3)
    assert found.share == pytest.approx((most - least) / 1.2, abs=0.02)
    assert found.low_db == pytest.approx(-10 * np.log10(1 + (1.6 * found.frequency / cutoff) ** 2), abs=0.02)
    assert (
        RC.tolerance({"R": 0, "C": 60}, 5000, 3).share == found.share != RC.tolerance({"R": 0, "C": 60}, 5000, 4).share
    )


def test_a_design_that_touches_its_mask_is_offered_a_margin():
    touching = xf.ladder(xf.design(EXAMPLE, "butterworth"))
    assert 'Design it with match="split", or with order=7, match="split"' in repr(touching)
    roomy = xf.ladder(xf.design(EXAMPLE, "butterworth", order=7, match="split"))
    assert "touches" not in repr(roomy)
    assert touching.tolerance(1).share < 0.5 < 0.95 < roomy.tolerance(1).share


def test_the_parts_list():
    circuit = xf.ladder(xf.design(EXAMPLE))
    rows = list(csv.DictReader(io.StringIO(circuit.parts_csv())))
    assert [float(row["value"]) for row in rows] == pytest.approx([part.value for part in circuit.parts], rel=1e-9)
    assert (rows[0]["nodes"], rows[-1]["nodes"], rows[1]["unit"]) == ("src n1", "out 0", "H")


@pytest.mark.parametrize(
    ("action", "message"),
    [
        (lambda: RC.with_values(R9=1), "a part's name must be one of C11 or R11"),
        (lambda: RC.with_values(R11=-1), "R11 must be between"),
        (lambda: RC.rounded("E7"), "series must be one of"),
        (lambda: RC.with_inductor_q(50), "be given to a ladder"),
        (lambda: RC.tolerance({"R": 1}), "a tolerance for each of C, R"),
    ],
)
def test_bad_arguments(action, message):
    with pytest.raises(xf.SpecError, match=message):
        action()
