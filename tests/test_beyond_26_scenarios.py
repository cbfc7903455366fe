"""Exported from nbs/beyond/26_scenarios.ipynb. Edit the notebook, not this file."""

import numpy as np
from statsmodels.tsa.statespace.kalman_smoother import KalmanSmoother

import cmar
from cmar.theory import unvec, vec


def smoothed(process, history, inputs, given):
    """The mean and variance of each cell, from statsmodels' smoother on the companion form."""
    size, companion = given[0].size, process.companion()
    select = np.eye(len(companion), size)
    added = select @ vec(inputs).T
    model = KalmanSmoother(size, len(companion), size)
    model.bind(np.ascontiguousarray(vec(given)))
    model["design"], model["transition"], model["selection"] = select.T, companion, select
    model["state_cov"], model["state_intercept"] = process.sigma, np.roll(added, -1, axis=1)
    first = companion @ vec(history[::-1]).ravel() + added[:, 0]
    model.initialize_known(first, select @ process.sigma @ select.T)
    found = model.smooth()
    variance = np.diagonal(found.smoothed_state_cov)[:, :size]
    return unvec(found.smoothed_state[:size].T, process.shape), unvec(variance, process.shape)


example = cmar.datasets.load("typical")


def test_a_scenario_is_what_the_kalman_smoother_gives():
    past, given = example[:190], example.values[190:].copy()
    given[np.random.default_rng(0).uniform(size=given.shape) < 0.7] = np.nan
    models = [
        cmar.CMAR(past, (1, 2)),
        cmar.CMAR(past, (1, 2), 3, "restricted-trend", seasons=4, covariance="scaled"),
        cmar.MECM(past, (1, 1), 2),
        cmar.VECM(past, ranks=(1, 2), order=2),
    ]
    for fit in (model.fit() for model in models):
        inputs = fit._estimate.inputs(190, 200)
        mean, variance = smoothed(fit.process, past.values[-fit.order :], inputs, given)
        found = fit.forecast(10, given=given)
        assert np.allclose(found.mean, mean) and np.allclose(found.se.values**2, variance)
        assert not np.allclose(fit.forecast(10).mean, mean, atol=0.1)


def test_original_units_match_a_simulation():
    fit = cmar.CMAR(example.values / 10, (1, 2), deterministic="none").fit()
    levels = np.exp(
        fit.process.simulate(8, 0, burn=0, initial=example.values[-1] / 10, draws=20_000)
    )
    found = fit.forecast(8).exp()
    error = 4 * found.se.values / np.sqrt(20_000)
    assert np.all(np.abs(levels.mean(axis=0) - found.mean.values) < error)
    assert not np.all(np.abs(levels.mean(axis=0) - found.median.values) < error)
    assert np.allclose(levels.std(axis=0), found.se, rtol=0.03)
    lower, upper = found.conf_int(0.1)
    assert np.allclose(
        [(levels < lower.values).mean(), (levels > upper.values).mean()], 0.05, atol=0.006
    )


def test_gaps_are_what_the_smoother_gives_on_the_whole_sample():
    values = example.values.copy()
    values[[50, 52, 53, 120, 198, 199], [0, 1, 1, 0, 1, 1], [0, 2, 2, 1, 0, 1]] = values[90] = (
        np.nan
    )
    fit = cmar.CMAR(values, (1, 2), order=2, missing="skip").fit()
    longer = np.concatenate([values, np.full((3, 2, 3), np.nan)])
    mean, variance = smoothed(fit.process, values[:2], fit._estimate.inputs(2, 203), longer[2:])
    found, ahead, gaps = fit.expected_gaps(), fit.forecast(3), np.isnan(values[2:])
    assert np.allclose(found["mean"], mean[:-3][gaps])
    assert np.allclose(found["se"] ** 2, variance[:-3][gaps])
    assert np.allclose(ahead.mean, mean[-3:]) and np.allclose(ahead.se.values**2, variance[-3:])
