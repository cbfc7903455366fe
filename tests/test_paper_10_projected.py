"""Exported from nbs/paper/10_projected.ipynb. Edit the notebook, not this file."""

import warnings

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import fractional_matrix_power
from scipy.stats import multivariate_normal

import cmar
from cmar._estimation.projected import projected_step
from cmar._estimation.rrr import reduced_rank, transposed
from cmar._estimation.sample import prepare
from cmar._estimation.sides import sides_of
from cmar._estimation.terms import Specification
from cmar.theory import complement, vec

truth = cmar.datasets.example_process()
data = cmar.datasets.load("typical")
X = data.values


def test_section_4_likelihood_19_is_the_normal_density_of_the_vector_form():
    rng = np.random.default_rng(0)
    for shape, ranks in [((2, 3), (1, 2)), ((4, 3), (2, 1)), ((3, 2), (1, 1))]:
        x = cmar.Process.random(shape, ranks, rng).simulate(60, rng)
        res = cmar.CMAR(x, ranks, deterministic="none").fit("projected")
        p = res.process
        residuals = vec(x[1:]) - vec(x[:-1]) @ np.kron(p.Psi, p.Lambda).T
        density = multivariate_normal(cov=np.kron(p.sigma_col, p.sigma_row))
        assert np.isclose(res.llf, density.logpdf(residuals).sum(), rtol=1e-9)


def test_section_4_the_projection_removes_the_column_side():
    rng = np.random.default_rng(1)
    for _ in range(50):
        m, n = rng.integers(2, 6, size=2)
        p = cmar.Process.random(
            (m, n), (rng.integers(1, min(m, 4)), rng.integers(1, min(n, 4))), rng
        )
        x = rng.normal(size=(m, n))
        change, perp = p.step(x[None]) - x, complement(p.phi)
        assert np.allclose(change @ perp, p.tau @ p.gamma.T @ x @ perp)
        assert not np.allclose(change, p.tau @ p.gamma.T @ x)


def row_step(x, phi, gamma_2, sigma_c, rank):
    """Estimate the row side by regression (21), given the column side."""
    m, lags, dx = x.shape[1], len(gamma_2), np.diff(x, axis=0)
    perp = complement(phi)  # project
    w = perp @ fractional_matrix_power(perp.T @ sigma_c @ perp, -0.5)  # whiten
    z = [dx[lags - i : -i] @ g.T @ w for i, g in enumerate(gamma_2, 1)]
    level, change = x[lags:-1] @ w, dx[lags:] @ w
    dates = np.concatenate([*z, level, change], axis=1)  # z, x and y of (21), one above another
    pooled = np.hstack(dates)  # pool: the columns of all dates, side by side
    moments = pooled @ pooled.T / pooled.shape[1]
    return reduced_rank(moments, free=lags * m, size=m, rank=rank)


def test_section_4_pooling_without_the_projection_biases_tau():
    def speed(x, phi):
        fit = row_step(x, phi, [], truth.sigma_col, rank=1)
        return (fit.beta.T @ fit.alpha).item()  # gamma' tau, whatever the normalisation

    paths, nothing = truth.simulate(2000, rng=3, draws=20), np.empty((3, 0))
    right, wrong = (np.array([speed(x, phi) for x in paths]) for phi in (truth.phi, nothing))
    assert abs(right.mean() + 0.4) < 4 * right.std() / np.sqrt(20)
    assert abs(wrong.mean() + 0.4) > 10 * wrong.std() / np.sqrt(20)
    print(f"gamma' tau is -0.4; projected {right.mean():.3f}, not projected {wrong.mean():.3f}")


def plain_rounds(x, ranks):
    """The estimates and likelihood (19) after each round, at order 1."""
    flipped, no_relations = transposed(x), np.empty((1, 0))
    column = row_step(flipped[:, :, :1], no_relations, [], np.eye(1), ranks[1])  # 1
    while True:
        row = row_step(x, column.alpha, [], column.sigma, ranks[0])  # 2
        column = row_step(flipped, row.alpha, [], row.sigma, ranks[1])  # 3
        p = cmar.Process(row.alpha, row.beta, column.alpha, column.beta)
        residuals = vec(x[1:] - p.Lambda @ x[:-1] @ p.Psi.T)
        density = multivariate_normal(cov=np.kron(column.sigma, row.sigma))
        yield p, density.logpdf(residuals).sum()  # 4


def plain_fit(x, ranks, epsilon=1e-6):
    """The paper's estimate, its likelihood, and the reason for stopping."""
    kept, before = None, -np.inf
    for p, llf in plain_rounds(x, ranks):
        if abs(llf - before) < epsilon:
            return p, llf, "converged"
        if llf < before:
            return kept, before, "safeguard"
        kept, before = p, llf


def test_section_4_the_library_follows_the_five_steps_and_the_safeguard():
    rng, reasons = np.random.default_rng(4), set()
    for _ in range(20):
        x = cmar.Process.random((4, 3), (2, 1), rng).simulate(100, rng)
        _, llf, reason = plain_fit(x, (2, 1))
        with warnings.catch_warnings(
            action="ignore", category=cmar.CmarWarning
        ):  # some stop far short
            res = cmar.CMAR(x, (2, 1), deterministic="none").fit("projected")
        assert np.isclose(res.llf, llf, rtol=1e-8, atol=1e-5) and res.stop_reason == reason
        reasons.add(reason)
    assert reasons == {"converged", "safeguard"}


def test_section_4_stops_short_of_the_maximum():
    models = [
        cmar.CMAR(x, (1, 2), deterministic="none") for x in truth.simulate(200, rng=6, draws=15)
    ]
    shortfall = np.array([model.fit().llf - model.fit("projected").llf for model in models])
    assert shortfall.min() > 0.1 and np.median(shortfall) > 2


awkward = cmar.Process([-1.2, -2], [1, 0], [1.2, 1.6], [1, -1])


def impact_error(fit):
    return np.linalg.norm(fit.process.impact - awkward.impact) / np.linalg.norm(awkward.impact)


def test_section_4_can_stay_wrong_however_long_the_sample():
    errors = {}
    for length in (1_000, 10_000, 100_000):
        model = cmar.CMAR(awkward.simulate(length, rng=0), (1, 1), deterministic="none")
        with pytest.warns(cmar.CmarWarning, match="below the maximum"):
            frozen = model.fit("projected")
        assert frozen.stop_reason == "safeguard" and frozen.n_iter == 1
        fits = frozen, model.fit("projected", safeguard=False), model.fit()
        errors[length] = [impact_error(fit) for fit in fits]
    errors = pd.DataFrame(errors, ["projected", "without the safeguard", "ml"]).T.rename_axis("T")
    assert errors["projected"].min() > 1 and errors.iloc[-1, 1:].max() < 0.01
    errors.round(3)


def test_section_4_the_library_takes_the_plain_row_step():
    rng = np.random.default_rng(2)
    for shape, ranks, order in [((2, 3), (1, 2), 1), ((4, 5), (2, 2), 2), ((3, 4), (1, 1), 3)] * 3:
        p = cmar.Process.random(shape, ranks, rng, order=order)
        x, sigma_c = p.simulate(80, rng), np.cov(rng.normal(size=(shape[1], 12)))
        p = cmar.Process(p.tau, p.gamma, p.phi, p.theta, p.short_run, sigma_col=sigma_c)
        plain = row_step(x, p.phi, [right for _, right in p.short_run], sigma_c, ranks[0])
        sample = prepare(x, Specification(order))
        given = sides_of(p)[1].rescaled(sample.column_scale)
        fast = projected_step(sample, given, ranks[0]).rescaled(1 / sample.row_scale)[0]
        assert np.allclose(fast.alpha @ fast.beta.T, plain.alpha @ plain.beta.T, atol=1e-7)
        assert np.allclose(fast.sigma, plain.sigma)
        assert np.allclose(
            np.hstack([np.empty((shape[0], 0)), *fast.short_run]), plain.psi, atol=1e-7
        )
