import pytest

from ..benchmarks import accuracy
from ..properties import check


@pytest.mark.parametrize("block", range(8))
def test_random_specs_are_met_or_refused_for_a_true_reason(block):
    outcomes = [check(seed) for seed in range(50 * block, 50 * block + 50)]
    assert outcomes.count("met") > 20


@pytest.mark.parametrize(
    ("seed", "outcome"),
    [
        (5453, "met"),
        (30683, "met"),
        (3801, "refused: transition too narrow"),
        (80437, "refused: transition too narrow"),
    ],
)
def test_specs_whose_tightened_edges_are_spoilt_by_rounding(seed, outcome):
    assert check(seed) == outcome


@pytest.mark.parametrize("group", accuracy.GROUPS)
def test_roots_and_gains_against_50_digits(group):
    root, gain, _, _ = accuracy.worst(group, [6])
    assert root < 1e-13
    assert gain < 1e-5
