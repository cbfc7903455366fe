"""The class that CONTRIBUTING.md shows gets a fit and standard errors, and they are right."""

import re
from pathlib import Path

import numpy as np
import pytest

import cmar
import oracle
from cmar._estimation import likelihoods
from cmar._estimation.estimate import Form

GUIDE = Path(__file__).parents[2] / "CONTRIBUTING.md"
X = cmar.Process.random((3, 2), (1, 1), rng=3, order=2).simulate(200, rng=0)
ZEROS = 6 + 2  # off the diagonals of one pair of lags


@pytest.fixture
def diagonal_lags(monkeypatch):
    """Put the class in the C-MAR's place, and give the oracle the same model."""
    names, count, loose = {}, Form.count, oracle.loose
    exec(re.search(r"## Adding a model.*?```python\n(.*?)```", GUIDE.read_text(), re.S)[1], names)
    monkeypatch.setattr(likelihoods, "Bilinear", names["DiagonalLags"])
    monkeypatch.setattr(likelihoods.Moments, "likelihood", likelihoods.Moments.scoring)
    monkeypatch.setattr(Form, "count", lambda *given: count(*given) - ZEROS)

    def loose_with_zeros(estimate):
        start, build = loose(estimate)

        def diagonal(vector):
            p, *terms = build(vector)
            lags = [[np.diag(np.diag(a)) for a in pair] for pair in p.short_run]
            return type(p)(p.tau, p.gamma, p.phi, p.theta, lags, covariance=p.covariance), *terms

        return start, diagonal

    monkeypatch.setattr(oracle, "loose", loose_with_zeros)


@pytest.mark.usefixtures("diagonal_lags")
@pytest.mark.parametrize(("covariance", "kinds"), [("separable", []), ("full", ["sandwich"])])
def test_one_class_gives_the_maximum_and_its_errors(covariance, kinds):
    res = cmar.CMAR(X, (1, 1), 2, "restricted-constant", covariance=covariance).fit()
    lags = res.conf_int(kind="model").loc[["Gamma1 lag 1", "Gamma2 lag 1"]]
    assert lags["fixed"].sum() == ZEROS
    assert np.abs(lags.loc[lags["fixed"], "estimate"]).max() < 1e-12
    oracle.agrees(res, ["model", *kinds])
