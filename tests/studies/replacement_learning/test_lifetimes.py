import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.studies.replacement_learning.cases import case_of, component
from turnstock.studies.replacement_learning.inputs import PartRecord
from turnstock.studies.replacement_learning.lifetimes import Lifetimes


def record(age, outcome):
    return PartRecord(component="Seal", age=age, outcome=outcome)


def test_published_means_and_variances():
    chances = Lifetimes.weibull(10, 20, 5).life_chances
    lives = np.arange(chances.shape[1])
    assert chances @ lives == pytest.approx([9.682, 18.863], abs=0.001)
    assert chances @ lives**2 - (chances @ lives) ** 2 == pytest.approx([4.506, 17.775], abs=0.001)
    capped = Lifetimes.weibull(6, 12, 5, 22).life_chances
    assert capped @ np.arange(capped.shape[1]) == pytest.approx([6.009, 11.518], abs=0.001)


@given(
    st.floats(0.01, 1e5), st.floats(1.01, 50), st.floats(0.5, 20), st.none() | st.integers(2, 60)
)
def test_chances_are_chances_for_any_weibull(scale, ratio, shape, cap):
    lifetimes = Lifetimes.weibull(scale, scale * ratio, shape, cap)
    assert ((lifetimes.hazards >= 0) & (lifetimes.hazards <= 1)).all()
    total = lifetimes.life_chances.sum(axis=1) + lifetimes.survival[:, -1]
    assert total == pytest.approx([1, 1])


def test_belief_from_a_history_worked_on_paper():
    history = [record(9, "failed"), record(8, "removed working"), record(11, "still running")]

    def likelihood(scale):
        def survival(age):
            return math.exp(-((age / scale) ** 5))

        return (survival(8) - survival(9)) * survival(8) * survival(11)

    expected = 0.3 * likelihood(10) / (0.3 * likelihood(10) + 0.7 * likelihood(20))
    assert case_of(component(chance_weak=0.3), history=history).belief == pytest.approx(expected)


def test_a_long_or_unlikely_history_does_not_underflow():
    assert case_of(component(), history=[record(9, "failed")] * 2_000).belief == 1
    assert case_of(component(), history=[record(400, "failed")]).belief == 0
