"""Exported from nbs/library/06_estimation/08_bilinear.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.bilinear import (
    Bilinear,
    _kron,
    fitted_factors,
)
from cmar._estimation.compressed import compress
from cmar._estimation.restricted import UNRESTRICTED
from cmar._estimation.terms import Specification
from cmar.theory.covariance import Scaled


def test_the_passes_recover_a_scaled_covariance():
    truth = Scaled([[3, 1, 0.01], [1, 2, 1]], [[1, 0.9], [0.9, 1]], 0.6 + 0.4 * np.eye(3))
    s = truth.transpose().dense()[None]
    u, row, column, logdet = fitted_factors(s, 3, True, None)
    assert np.allclose(_kron(row, column) * np.outer(u, u) @ s, np.eye(6), atol=1e-5)
    assert np.isclose(logdet[0], truth.logdet) and fitted_factors(s, 3, False, None)[3] > logdet + 1


def test_gradient_and_information_agree_with_differences():
    x, rng = cmar.datasets.load("example").values, np.random.default_rng(0)
    for covariance, terms, mecm in [
        ("full", "restricted-trend", False),
        ("scaled", "constant", True),
    ]:
        data = compress(x, Specification(3, terms), np.empty((200, 0)))
        surface = Bilinear(data, (1, 2), covariance, UNRESTRICTED, mecm)
        at = 0.1 * rng.normal(size=(1, surface.size))
        point, moved, same = surface(at, [0], None), 1e-5 * np.eye(surface.size), [0] * surface.size
        up, down = (surface(at + sign * moved, same, point.memory[same]).llf for sign in (1, -1))
        assert np.allclose((up - down) / 2e-5, point.gradient[0], atol=1e-2, rtol=1e-4)
        slopes = (
            surface._blocks(at + moved, same)[1] - surface._blocks(at - moved, same)[1]
        ) / 2e-5
        fitted = surface.process(at[0], 0, point.memory[0]).rescaled(data.rows, data.columns)
        weighted = slopes @ np.linalg.inv(fitted.transpose().sigma)
        dense = data.nobs * np.tensordot(weighted, slopes, ([1, 2], [1, 2]))
        assert np.allclose(dense, point.information[0], rtol=1e-4, atol=1e-3)
