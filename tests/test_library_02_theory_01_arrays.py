"""Exported from nbs/library/02_theory/01_arrays.ipynb. Edit the notebook, not this file."""

from fractions import Fraction

import numpy as np
import pytest

from cmar.theory._arrays import balance, basis, dimensions, graded_qr, matrix


def test_arrays_are_converted_or_refused():
    assert matrix([1, -1], "gamma").shape == (2, 1)
    for bad in ([[1, 2], [3]], ["1", "2"], [1j, 0], None):
        with pytest.raises(ValueError, match="gamma must be a rectangular array of real numbers"):
            matrix(bad, "gamma")
    with pytest.raises(ValueError, match=r"infinite value at position \(1, 0\)"):
        matrix([[1.0], [np.nan]], "gamma")
    with pytest.raises(ValueError, match=r"ranks \(3, 1\) cannot exceed the shape \(2, 3\)"):
        dimensions((2, 3), (3, 1))


def test_units_do_not_disturb_the_helpers():
    units = np.array([1e-12, 1.0, 1e12])
    gamma = np.array([[1.0, 2.0], [3.0, -1.0], [1.0, 1.0]]) * units[:, None]
    assert np.linalg.matrix_rank(gamma * [1, 1e-9]) == 1 and basis(gamma * [1, 1e-9], "gamma").size
    normal = graded_qr(gamma, complete=True)[0][:, 2]
    exact = np.cross(*[[Fraction(v) for v in column] for column in gamma.T]).astype(float)
    assert np.allclose(normal / normal[0], exact / exact[0], rtol=1e-10, atol=0)
    a = np.random.default_rng(0).normal(size=(3, 3)) * units[:, None] / units
    d = balance(a)
    assert np.abs(a).max() > 1e20 and np.abs(a * d / d[:, None]).max() < 10
