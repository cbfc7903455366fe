"""Exported from nbs/library/06_estimation/19_likelihoods.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.alternation import Alternation
from cmar._estimation.bilinear import Bilinear
from cmar._estimation.likelihoods import Moments
from cmar._estimation.mecm import MECMModel
from cmar._estimation.ml import CMARModel
from cmar._estimation.restricted import UNRESTRICTED, Restriction
from cmar._estimation.scoring import Scoring
from cmar._estimation.search import search
from cmar._estimation.terms import Specification


def test_under_a_separable_covariance_both_iterations_agree():
    x, none = cmar.datasets.load("example").values, np.empty((200, 0))
    null = (
        Restriction(adjustment=np.eye(2)[:, :1]),
        Restriction(contains=np.array([[1.0], [0], [-1]])),
    )
    for kind, terms, restrictions, pooled in [
        (CMARModel, "restricted-trend", UNRESTRICTED, (False, False)),
        (CMARModel, "none", null, (False, True)),
        (CMARModel, "restricted-constant", null, (True, False)),
        (MECMModel, "constant", null, (False, False)),
        (MECMModel, "restricted-trend", UNRESTRICTED, (False, False)),
    ]:
        moments, model = (
            Moments(x, none, Specification(2, terms)),
            kind((1, 2), restrictions, pooled),
        )
        scoring = Scoring.of(Bilinear(model, moments.compressed), "separable")
        found = search(scoring, scoring.restarts(None, 12, seed=0), thorough=False)
        assert abs(found.llf[0] - search(Alternation.of(model, moments.sample)).llf[0]) < 1e-5
