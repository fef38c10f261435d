import numpy as np
import pytest
from scipy import special

from bedfast.reliability.gumbel import reduced_variate


def test_it_equals_the_closed_form_on_and_off_its_table():
    u = np.linspace(-12, 12, 200_003)
    variates = reduced_variate(u)
    assert np.abs(variates + np.log(-special.log_ndtr(u))).max() < 1e-13
    inside = np.abs(u) < 8
    assert np.array_equal(reduced_variate(u[inside]), variates[inside])


def test_nan_and_infinity_pass_through():
    variates = reduced_variate(np.array([np.nan, -np.inf, np.inf, 0.0]))
    assert variates == pytest.approx([np.nan, -np.inf, np.inf, -np.log(np.log(2))], nan_ok=True)
