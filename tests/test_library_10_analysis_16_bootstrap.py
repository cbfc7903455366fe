"""Exported from nbs/library/10_analysis/16_bootstrap.ipynb. Edit the notebook, not this file."""

import cmar
from cmar._analysis.bootstrap import request


def test_two_analyses_of_one_fit_share_their_draws():
    fit = cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit()._estimate
    one, same, other = (
        request(fit, 1, covariance="residual", bootstrap=5, rng=k) for k in (0, 0, 1)
    )
    assert one.draws is same.draws and one.draws is not other.draws
