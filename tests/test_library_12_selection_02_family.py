"""Exported from nbs/library/12_selection/02_family.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

import cmar
from cmar._fit.problem import pose
from cmar._selection.family import Family, family_of, fit_pairs


def test_each_family_finds_its_own_ranks():
    truth = cmar.datasets.example_process()
    rival = cmar.theory.MECMProcess(truth.tau, truth.gamma, -3 * truth.phi, truth.theta)
    for process, family in [
        (rival, Family("MECM")),
        (truth, Family("C-MAR", "scaled")),
        (truth, Family("VECM", "full")),
    ]:
        problem = pose(process.simulate(600, rng=0), 1, "none")
        tried = fit_pairs(problem, family, "bic", exhaustive=family.model == "VECM")
        assert tried.best.process.ranks == (1, 2) and tried.best.form.model == family.model
        assert np.isclose(tried.llf[1, 2], family.posed(problem, (1, 2)).fit().llf, rtol=1e-9)
    with pytest.raises(ValueError, match="covariance of a VECM must be one of 'full'"):
        family_of(problem, "VECM", "scaled")
