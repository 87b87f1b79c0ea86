import numpy as np
from scipy.optimize import linear_sum_assignment

from xfwidgets.homework.judging import can_pair


def test_pairing_agrees_with_scipy():
    rng, verdicts = np.random.default_rng(0), []
    for size in rng.integers(0, 12, 1500):
        agree = rng.random((size, size)) < rng.uniform(0.1, 0.5)
        verdicts.append(can_pair(agree))
        assert verdicts[-1] == agree[linear_sum_assignment(agree, maximize=True)].all()
    assert 300 < sum(verdicts) < 1200
