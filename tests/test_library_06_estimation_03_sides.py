"""Exported from nbs/library/06_estimation/03_sides.ipynb. Edit the notebook, not this file."""

import numpy as np
from scipy.stats import multivariate_normal

import cmar
from cmar._estimation.sample import prepare
from cmar._estimation.sides import Fits, log_likelihood, sides_of
from cmar._estimation.terms import Specification
from cmar.theory.process import Process


def test_the_likelihood_of_any_sides_is_the_density_of_their_residuals():
    rng = np.random.default_rng(0)
    p = cmar.Process.random((3, 2), (2, 1), rng, order=2)
    p = Process(p.tau, p.gamma, p.phi, p.theta, p.short_run, np.cov(rng.normal(size=(3, 9))))
    x = p.simulate(50, rng)
    sample, (row, column) = prepare(x, Specification(2)), sides_of(p)
    row, column = row.rescaled(sample.row_scale), column.rescaled(sample.column_scale)
    fits = Fits(row, column, log_likelihood(sample, row, column), np.ones(1), np.array([""]))
    fits = fits.unscaled(sample)
    u = (x[2:] - p.step(np.stack([x[:-2], x[1:-1]], axis=1))).reshape(-1, 6)
    assert np.isclose(
        fits.llf[0], multivariate_normal(cov=np.kron(p.sigma_row, p.sigma_col)).logpdf(u).sum()
    )
    assert np.allclose(fits.process().companion(), p.companion())
