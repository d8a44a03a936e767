import math
import sys

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import plpedagogy as plp


def hurwitz(gamma, k, derivative):
    """mpmath's ζ at a precision that survives its own cancellation at large k."""
    with mpmath.workdps(40 + int(abs(gamma) * math.log10(k + 1))):
        return mpmath.zeta(mpmath.mpf(gamma), k, derivative)


def plain_sum(gamma, k_min, k_max, derivative):
    with mpmath.workdps(40):
        return mpmath.fsum(
            (-mpmath.log(k)) ** derivative * mpmath.power(k, -gamma) for k in range(k_min, k_max)
        )


def assert_agrees(got, exact):
    if abs(exact) < sys.float_info.min:
        assert abs(got) < sys.float_info.min
    else:
        assert got == pytest.approx(float(exact), rel=1e-10, abs=0)


UNBOUNDED = [
    (gamma, k_min)
    for gamma in (1.001, 1.5, 2.5, 7.3, 25.0, 200.0)
    for k_min in (1, 2, 17, 30, 1000, 10**12)
    if gamma * math.log10(k_min) < 310
]


@pytest.mark.parametrize(("gamma", "k_min"), UNBOUNDED)
def test_unbounded_agrees_with_mpmath(gamma, k_min):
    for derivative in range(3):
        assert_agrees(plp.zeta(gamma, k_min, None, derivative), hurwitz(gamma, k_min, derivative))


@pytest.mark.parametrize("gamma", [-5, -1, -0.3, 0, 0.7, 1 - 1e-9, 1, 1 + 1e-9, 2.5, 25, 200])
@pytest.mark.parametrize("k_min", [1, 15, 10**12])
@pytest.mark.parametrize("width", [2, 70])
def test_bounded_agrees_with_the_plain_sum(gamma, k_min, width):
    for derivative in range(3):
        exact = plain_sum(gamma, k_min, k_min + width, derivative)
        assert_agrees(plp.zeta(gamma, k_min, k_min + width, derivative), exact)


@pytest.mark.parametrize("gamma", [-5, -0.5, 0.7, 1, 1.001, 3])
@pytest.mark.parametrize(("k_min", "k_max"), [(100, 10**15), (10**12, 3 * 10**12)])
def test_wide_windows_agree_with_mpmath(gamma, k_min, k_max):
    with mpmath.workdps(25):
        for derivative in range(3):

            def term(k, derivative=derivative):
                return (-mpmath.log(k)) ** derivative * mpmath.power(k, -gamma)

            ends = [mpmath.log(k_min), mpmath.log(k_max - 1)]
            area = mpmath.quad(lambda t: term(mpmath.exp(t)) * mpmath.exp(t), ends)
            exact = mpmath.sumem(term, [k_min, k_max - 1], integral=area, tol=abs(area) * 1e-15)
            assert_agrees(plp.zeta(gamma, k_min, k_max, derivative), exact)


@given(st.floats(-5, 20), st.integers(1, 10**9), st.integers(1, 10**9), st.integers(1, 10**9))
def test_neighbouring_windows_add_up(gamma, start, left, right):
    middle, stop = start + left, start + left + right
    parts = plp.zeta(gamma, start, middle) + plp.zeta(gamma, middle, stop)
    assert parts == pytest.approx(plp.zeta(gamma, start, stop), rel=1e-11, abs=0)


def test_an_array_of_exponents_gives_an_array():
    np.testing.assert_allclose(plp.zeta([[2, 4]]), [[math.pi**2 / 6, math.pi**4 / 90]], rtol=1e-13)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((1.0,), "diverges"),
        ((-2.5,), "minus the log-log slope"),
        ((math.nan,), "finite"),
        ((2, 0), "k_min must be a whole number"),
        ((2, 1.5), "k_min must be a whole number"),
        ((2, 5, 5), "first value left out"),
        ((2, 1, None, 3), "0, 1 or 2"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        plp.zeta(*arguments)
