"""Exported from nbs/library/06_estimation/26_conditional.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.conditional import Conditional
from cmar._estimation.departure import FreeRegression
from cmar._estimation.resample import Source
from cmar.theory.algebra import vec


def test_conditional_draws_repeat_the_estimate():
    fit = cmar.VECM(cmar.datasets.load("example")[:80], (1, 2), order=2).fit()._estimate

    def distance(series):
        x = vec(series)
        changes = np.diff(x, axis=0)
        regressors = np.column_stack([x[1:-1] @ fit.process.beta, changes[:-1], np.ones(78)])
        alpha = np.linalg.lstsq(regressors, changes[1:], rcond=None)[0][:5].T
        return np.linalg.norm(alpha - fit.process.alpha)

    sources = Source(fit), Conditional(fit, regression=FreeRegression.of(fit), ridge=1e-9)
    plain, held = (
        np.mean([distance(x) for x in s.draw(20, np.random.default_rng(0))]) for s in sources
    )
    assert held < plain / 5
    print(
        f"Mean distance from the fit's alpha: {plain:.2f} in plain draws, {held:.2f} in conditional."
    )
