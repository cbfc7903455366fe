"""Exported from nbs/beyond/10_standard_errors.ipynb. Edit the notebook, not this file."""

import numpy as np
from numpy.testing import assert_allclose

import cmar
from cmar._estimation.estimate import Estimate
from cmar._estimation.normalize import normalized
from cmar._estimation.sample import prepare
from cmar._estimation.search import fit_ml
from cmar._estimation.sides import sides_of
from cmar._estimation.terms import Specification
from cmar._inference.errors.directions import (
    side_blocks,
    standardised,
)
from cmar._inference.errors.precision import Precision
from cmar._inference.errors.separable import (
    gram,
)


def test_the_blocks_give_the_dense_information():
    fit = standardised(cmar.CMAR(cmar.datasets.load("typical"), (1, 2), order=2).fit()._estimate)
    blocks, responses = side_blocks(fit, 0) + side_blocks(fit, 1), []
    for block in blocks:
        for b in np.eye(block.size):
            moved = block.left @ b.reshape(block.left.shape[1], -1) @ block.data
            responses.append((moved.swapaxes(1, 2) if block.side else moved).ravel())
    assert len(responses) == 3 + 8 + 4 + 9
    assert_allclose(gram(blocks, blocks), np.inner(responses, responses), atol=1e-10)


def log_likelihood(v, x, like):
    """Likelihood (19), less its constant, at the free entries v of a 2 x 3 model."""
    tau, phi = v[:2, None], v[3:9].reshape(3, 2)
    gamma, theta = np.array([[1], v[2:3]]), np.vstack([np.eye(2), v[9:]])
    e = x[1:] - x[:-1] @ np.kron(np.eye(3) + phi @ theta.T, np.eye(2) + tau @ gamma.T).T
    return -np.sum(np.linalg.solve(like.sigma, e.T @ e).diagonal()) / 2


def free_entries(tau, gamma, phi, theta):
    return np.concatenate([tau.ravel(), gamma[1], phi.ravel(), theta[2]])


def test_standard_errors_match_a_numerical_hessian():
    x = cmar.datasets.example_process().simulate(2000, rng=0)
    fit = cmar.CMAR(x, (1, 2), deterministic="none").fit()._estimate
    p, x = fit.process, cmar.theory.vec(x)
    top, steps = free_entries(p.tau, p.gamma, p.phi, p.theta), 1e-4 * np.eye(11)
    corners = [(1, 1), (1, -1), (-1, 1), (-1, -1)]
    hessian = [
        [sum(i * j * log_likelihood(top + i * a + j * b, x, p) for i, j in corners) for b in steps]
        for a in steps
    ]
    expected = np.sqrt(np.diag(np.linalg.inv(-np.array(hessian) / 4e-8)))
    found = (Precision(fit).errors((name, side, 0)) for side in (0, 1) for name in ("tau", "gamma"))
    assert_allclose(free_entries(*found), expected, rtol=0.03)


def t_ratios(truth, nobs, draws, pivots):
    """For each matrix, (estimate - truth) / standard error, as (draws, size, rank)."""
    values, spec = truth.simulate(nobs, rng=0, draws=draws), Specification(1, "constant")
    starts, truth = [sides_of(truth, draws)[1]], normalized(truth, pivots)
    fits = fit_ml(prepare(values, spec), truth.ranks, starts=starts, thorough=False, tol=1e-4)
    found = {"gamma": [], "tau": [], "theta": [], "phi": []}
    for i, x in enumerate(values):
        p = normalized(fits.process(i), pivots)
        precision = Precision(Estimate(x, x[:, 0, :0], spec, p, pivots, "ml", 0.0, 0, ""))
        errors = (precision.errors((name, side, 0)) for side in (0, 1) for name in ("gamma", "tau"))
        for name, se in zip(found, errors, strict=True):
            found[name].append((getattr(p, name) - getattr(truth, name)) / se)
    return {name: np.array(z) for name, z in found.items()}


def test_intervals_cover_about_95_per_cent():
    ratios = t_ratios(cmar.datasets.example_process(), 500, 200, ((0,), (0, 1)))
    for z in ratios.values():
        covered = np.mean(np.abs(z[~np.isnan(z)]) < 1.96)
        assert abs(covered - 0.95) < 3 * np.sqrt(0.95 * 0.05 / 200)
