"""Exported from nbs/beyond/12_forecasts.ipynb. Edit the notebook, not this file."""

import tracemalloc

import numpy as np

import cmar
from cmar._dynamics.forecast import batches, forecast_mean, forecast_variance
from cmar.theory import MECMProcess, Process
from cmar.theory.algebra import unvec

x = cmar.datasets.load("typical")
truth = cmar.datasets.example_process()


def test_the_forecast_is_a_pair_of_matrix_powers():
    fit = cmar.CMAR(x, (1, 2), deterministic="none").fit()
    rows, columns = (np.linalg.matrix_power(a, 7) for a in (fit.process.Lambda, fit.process.Psi))
    assert np.allclose(forecast_mean(fit._estimate, 7)[-1], rows @ x.values[-1] @ columns.T)


def test_terms_carry_on_where_the_sample_ends():
    oil = np.random.default_rng(0).normal(size=(200, 1))
    for case in ("none", "restricted-constant", "constant", "restricted-trend", "trend"):
        fit = cmar.CMAR(x[:199], (1, 2), 2, case, seasons=4, exog=oil[:199]).fit()
        found = {
            198: fit.fittedvalues.values[-1],
            199: forecast_mean(fit._estimate, 1, oil[199:])[0],
        }
        for t, value in found.items():
            terms = {"constant": 1, "trend": t + 1, "exog 1": oil[t, 0]}
            terms |= {f"season {s + 1}": (t % 4 == s) - 1 / 4 for s in range(3)}
            added = sum(terms[name] * d.to_numpy() for name, d in fit.coefficients.items())
            assert np.allclose(value, fit.process.step(x.values[t - 2 : t]) + added)


def dense_variance(process, steps):
    size, companion = process.shape[0] * process.shape[1], process.companion()
    weights = [np.linalg.matrix_power(companion, s)[:size, :size] for s in range(steps)]
    variance = np.cumsum([np.diag(w @ process.sigma @ w.T) for w in weights], axis=0)
    return unvec(variance, process.shape)


def test_variances_match_the_dense_companion_form():
    rng = np.random.default_rng(0)
    sigmas = [a @ a.T for a in (rng.normal(size=(4, 9)), rng.normal(size=(3, 9)))]
    for kind in (Process, MECMProcess):
        for order in (1, 2, 3):
            p = kind.random((4, 3), (2, 1), rng, order)
            p = kind(p.tau, p.gamma, p.phi, p.theta, p.short_run, *sigmas)
            assert np.allclose(forecast_variance(p, 10), dense_variance(p, 10))


def test_batches_leave_no_shock_out():
    for p in (Process.random((6, 6), (2, 1), 0, order=2), MECMProcess.random((6, 6), (5, 5), 0)):
        assert len(batches(p, 25, 10)) == 1 < len(batches(p, 25, 400))
        assert np.allclose(forecast_variance(p, 400)[:10], dense_variance(p, 10))


def test_fifty_by_fifty_needs_no_large_matrix():
    for kind in (Process, MECMProcess):
        large = kind.random((50, 50), (2, 2), rng=0)
        tracemalloc.start()
        variance = forecast_variance(large, 12)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert variance.shape == (12, 50, 50) and peak < 5e6


def test_long_forecasts_satisfy_both_kinds_of_relation():
    fit = cmar.CMAR(x, (1, 2), deterministic="none").fit()
    path, p = fit.forecast(300).mean.values, fit.process
    assert np.abs(p.gamma.T @ path[0]).max() > 0.1 and np.abs(path[0] @ p.theta).max() > 0.1
    assert np.allclose(p.gamma.T @ path[-1], 0) and np.allclose(path[-1] @ p.theta, 0)


def test_intervals_are_exact_at_the_true_parameters():
    errors = truth.simulate(12, rng=0, burn=0, draws=4000)  # from zero, so the forecast is zero
    inside = np.abs(errors) < 1.96 * np.sqrt(forecast_variance(truth, 12))
    assert np.abs(inside.mean(axis=0) - 0.95).max() < 4 * np.sqrt(0.95 * 0.05 / 4000)
