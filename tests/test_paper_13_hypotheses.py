"""Exported from nbs/paper/13_hypotheses.ipynb. Edit the notebook, not this file."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.linalg import eigh, null_space, sqrtm
from scipy.optimize import minimize
from statsmodels.datasets import danish_data

import cmar
from cmar._estimation.projected import fit_projected
from cmar._estimation.restricted import Restriction
from cmar._estimation.sample import prepare
from cmar._estimation.sides import sides_of
from cmar._estimation.terms import Specification
from cmar._inference.hypotheses.appendix_c import projected_ratio

x = cmar.datasets.load("typical")
res = cmar.CMAR(x, ranks=(1, 2), deterministic="none").fit("projected")


def net_of(a, z):
    """The residuals of the columns of `a` on those of `z`."""
    return a - z @ np.linalg.lstsq(z, a, rcond=None)[0]


def residuals(values, p):
    """r0 and r1 of the row-side regression at order 2, with one row for each (t, j)."""
    perp = null_space(p.phi.T)
    w = perp @ np.linalg.inv(sqrtm(perp.T @ p.sigma_col @ perp))
    change, gamma_2 = np.diff(values, axis=0), p.short_run[0][1]
    blocks = change[1:], values[1:-1], change[:-1] @ gamma_2.T
    y, level, lag = ((b @ w).transpose(0, 2, 1).reshape(-1, p.shape[0]) for b in blocks)
    return net_of(y, lag), net_of(level, lag)


def explained(r0, r1, rank):
    """N times the sum of log(1 - lambda) over the `rank` largest eigenvalues."""
    s00, s01, s11 = r0.T @ r0, r0.T @ r1, r1.T @ r1
    eigenvalues = eigh(s01.T @ np.linalg.solve(s00, s01), s11, eigvals_only=True)[::-1]
    return len(r0) * np.log(1 - eigenvalues[:rank]).sum()


big = cmar.Process.random((5, 4), (2, 2), rng=0, order=2).simulate(200, rng=0)
big_fit = cmar.CMAR(big, (2, 2), order=2, deterministic="none").fit("projected")
both_sides = [
    ("gamma", "tau", *residuals(big, big_fit.process)),
    ("theta", "phi", *residuals(big.transpose(0, 2, 1), big_fit.process.transpose())),
]


def test_appendix_c1_relations_in_a_span():
    rng = np.random.default_rng(1)
    for beta, _, r0, r1 in both_sides:
        size = r0.shape[1]
        h = rng.standard_normal((size, 3))
        test = big_fit.test(**{beta: h})
        assert test.statistic == pytest.approx(explained(r0, r1 @ h, 2) - explained(r0, r1, 2))
        assert test.df == 2 * (size - 3)


def test_appendix_c2_known_vectors():
    rng = np.random.default_rng(2)
    for beta, _, r0, r1 in both_sides:
        for count in (1, 2):
            g = rng.standard_normal((r0.shape[1], count))
            known, others = r1 @ g, r1 @ null_space(g.T)
            rest = explained(net_of(r0, known), net_of(others, known), 2 - count)
            test = big_fit.test(**{f"{beta}_contains": g})
            expected = explained(r0, known, count) + rest - explained(r0, r1, 2)
            assert test.statistic == pytest.approx(expected)
            assert test.df == count * (len(g) - 2)


def test_appendix_c3_adjustment_in_a_span():
    rng = np.random.default_rng(3)
    for _, alpha, r0, r1 in both_sides:
        h = rng.standard_normal((r0.shape[1], 3))
        exogenous = r0 @ null_space(h.T)
        conditional = explained(net_of(r0 @ h, exogenous), net_of(r1, exogenous), 2)
        test = big_fit.test(**{alpha: h})
        assert test.statistic == pytest.approx(conditional - explained(r0, r1, 2))
        assert test.df == 2 * (len(h) - 3)


def test_appendix_c_finds_the_restricted_maximum():
    (_, _, r0, r1), fit = both_sides[0], big_fit.process
    nudged = (
        np.column_stack([fit.gamma, np.eye(5)[:, 4]]) + 0.01
    )  # its first column is the known one
    adjusting = np.eye(5)[:, 1:]

    def misfit(v):
        gamma = nudged @ [[1, 0], [0, 1], [0, v[0]]]
        u = r0 - r1 @ gamma @ (adjusting @ v[1:].reshape(4, 2)).T
        return len(u) * (np.linalg.slogdet(u.T @ u)[1] - np.linalg.slogdet(r0.T @ r0)[1])

    lowest = minimize(misfit, np.r_[0, fit.tau[1:].ravel()]).fun
    test = big_fit.test(gamma=nudged, gamma_contains=nudged[:, 0], tau=adjusting)
    assert test.statistic == pytest.approx(lowest - explained(r0, r1, 2), abs=1e-5)


def test_appendix_c_matches_urca_and_gretl():
    danish = danish_data.load_pandas().data[["lrm", "lry", "ibo", "ide"]]
    velocity = [{"lrm": 1, "lry": -1}, "ibo", "ide"]
    urca = cmar.CMAR(danish, (2, 0), order=2).fit("projected")
    gretl = cmar.CMAR(danish, (1, 0), order=2, deterministic="none", seasons=4).fit("projected")
    for test, theirs in [
        (urca.test(gamma=velocity), 0.2555500),
        (urca.test(gamma_contains=velocity[0]), 8.8099437),
        (urca.test(tau=["lrm", "lry", "ide"]), 0.5621925),
        (gretl.test(gamma=velocity), 0.5435718),
        (gretl.test(tau=["lrm", "ibo", "ide"]), 1.5821442),
    ]:
        assert test.statistic == pytest.approx(theirs, abs=1e-6)


def test_appendix_c_degrees_of_freedom():
    rng, m, r = np.random.default_rng(4), 6, 3

    def identified(s_gamma, known, s_tau):
        h, a = rng.standard_normal((m, s_gamma)), rng.standard_normal((m, s_tau))
        gamma, tau = h @ rng.standard_normal((s_gamma, r)), a @ rng.standard_normal((s_tau, r))
        return np.linalg.matrix_rank(np.hstack([np.kron(a, gamma), np.kron(tau[:, known:], h)]))

    for s_gamma, known, s_tau in [(4, 0, 6), (6, 1, 6), (6, 3, 6), (6, 0, 4), (5, 2, 3)]:
        restriction = Restriction(*(np.eye(m)[:, :k] for k in (s_gamma, known, s_tau)))
        assert restriction.df(m, r) == identified(m, 0, m) - identified(s_gamma, known, s_tau)


def test_appendix_c_is_centred_on_the_estimate_only_at_the_fixed_point():
    settled = cmar.CMAR(x, (1, 2), deterministic="none").fit("projected", safeguard=False)
    assert settled.test(gamma=settled.process.gamma).statistic < 1e-6
    assert res.stop_reason == "safeguard" and res.test(gamma=res.process.gamma).statistic > 0.2
    assert res.test(gamma=[1, -1.041]).statistic < 1e-3


def simulated(process, nobs, draws, safeguard=True):
    """A stack of simulated series, and the paper's estimate for each."""
    sample = prepare(process.simulate(nobs, rng=0, draws=draws), Specification())
    return sample, fit_projected(sample, process.ranks, safeguard=safeguard)


true_nulls = {
    "(25) consumption - output": (Restriction(span=np.array([[1.0], [-1]])), Restriction()),
    "(26) North - South": (Restriction(), Restriction(contains=np.array([[1.0], [0], [-1]]))),
    "(27) South does not adjust": (Restriction(), Restriction(adjustment=np.eye(3)[:, :2])),
}


def test_appendix_c_tests_have_their_size():
    sample, fits = simulated(cmar.datasets.example_process(), 500, 400)
    for null in true_nulls.values():
        ratio = projected_ratio(sample, fits, null)
        assert abs(np.mean(ratio.pvalue < 0.05) - 0.05) < 3 * np.sqrt(0.05 * 0.95 / 400)
        assert abs(ratio.statistic.mean() - ratio.df) < 3 * np.sqrt(2 * ratio.df / 400)


def test_appendix_c3_ignores_the_error_in_the_other_side():
    slow = cmar.Process([-0.1, 0], [1, -1], [-0.1, 0], [1, -1], sigma_row=np.diag([1, 4]))
    null = Restriction(adjustment=np.array([[1.0], [0]])), Restriction()  # true: row 2 of tau is 0
    error = np.sqrt(2 / 1000)  # of the mean of 1,000 chi-square(1) draws, which is 1
    sample, fits = simulated(slow, 1000, 1000)
    assert projected_ratio(sample, fits, null).statistic.mean() > 1 + 5 * error
    told = projected_ratio(sample, replace(fits, column=sides_of(slow, 1000)[1]), null)
    assert abs(told.statistic.mean() - 1) < 3 * error


def test_appendix_c3_tends_to_chi_square_over_one_minus_rho_squared():
    null = Restriction(adjustment=np.array([[1.0], [0]])), Restriction()
    for sigma_row, rho_squared in [
        (np.diag([1, 4]), 0.4),
        (np.eye(2), 0.25),
        ([[2, 1], [1, 1]], 0),
    ]:
        p = cmar.Process([-0.1, 0], [1, -1], [-0.1, 0], [1, -1], sigma_row=sigma_row)
        picks = np.column_stack([np.kron([0, 1], [1, -1]), np.kron([1, -1], [0, 1])])  # u and v
        shocks = picks.T @ p.sigma @ picks
        assert shocks[0, 1] ** 2 / (shocks[0, 0] * shocks[1, 1]) == pytest.approx(rho_squared)
        statistic = projected_ratio(*simulated(p, 1000, 1000, safeguard=False), null).statistic
        assert abs(statistic.mean() * (1 - rho_squared) - 1) < 3 * np.sqrt(2 / 1000)
