"""Exported from nbs/library/06_estimation/11_offsets.ipynb. Edit the notebook, not this file."""

import numpy as np
from scipy.optimize import minimize

import cmar
from cmar.theory.algebra import vec

x = cmar.datasets.load("example")
res = cmar.CMAR(x, (1, 2), deterministic="restricted-constant", covariance="full").fit()


def test_a_general_optimiser_agrees_under_a_fixed_offset():
    def misfit(v):
        lam = np.eye(2) + np.outer(v[:2], [1, -1])
        psi = np.eye(3) + v[2:8].reshape(3, 2) @ np.c_[np.eye(2), v[8:10]]
        mu = np.array([0.5, 0])[:, None] + [v[10], v[11], 0]
        e = vec(x.values[1:] + mu - lam @ (x.values[:-1] + mu) @ psi.T)
        return 199 / 2 * (np.linalg.slogdet(e.T @ e / 199)[1] + 6 * np.log(2 * np.pi * np.e))

    best = minimize(misfit, [-0.3, 0.1, -0.3, 0.05, 0.05, -0.2, 0, 0, -1, -1, 0, 0])
    fixed = res.test(
        gamma={"consumption": 1, "output": -1, "constant": 0.5}, bootstrap=0
    ).restricted
    assert abs(fixed.llf + best.fun) < 1e-5 and fixed.df_model == len(best.x) + 21
    assert np.allclose(fixed.gamma_offset, 0.5)
    e = vec(fixed.resid.values)
    assert np.allclose(e.T @ e / 199, fixed.sigma, atol=1e-4)
