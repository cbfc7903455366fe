"""Exported from nbs/library/07_inference/12_structure_tests.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import cmar
from cmar._inference.standard_units import standardised
from cmar._inference.structure_tests import (
    dickey_fuller,
    largest_free_root,
    matrix_structure,
    separability,
)
from cmar.theory.algebra import vec

P, X = cmar.datasets.example_process(), cmar.datasets.load("typical").values


def fitted(x, ranks=(1, 2), **options):
    return standardised(cmar.CMAR(x, ranks, **options).fit()._estimate)


def test_a_rank_too_high_leaves_a_root_near_one():
    right, high = (largest_free_root(fitted(X, ranks)).statistic for ranks in [(1, 2), (1, 3)])
    assert right == pytest.approx(np.abs(P.free_roots()).max(), abs=0.08)
    assert right < 0.5 ** (10 / 199) < high


def test_a_relation_that_fails_in_one_column_is_found():
    x = P.simulate(400, rng=0)
    x[:, 0, 2] += np.random.default_rng(1).standard_normal(400).cumsum()
    _, pvalues = dickey_fuller(fitted(X), x[:, 0] - x[:, 1])
    assert pvalues[:2].max() < 0.001 and pvalues[2] > 0.05


def test_one_noisy_cell_is_not_separable():
    def rejected(spread):
        shocks = spread * np.random.default_rng(0).standard_normal((20, 300, 2, 3))
        found = [separability(fitted(P.simulate(200, shocks=each))) for each in shocks]
        assert found[0].df == 21 - 8
        return np.mean([each.pvalue <= 0.05 for each in found])

    assert rejected([[2], [1]]) < 0.2 and rejected([[4, 2, 2], [1, 1, 1]]) > 0.7


def test_the_ratio_matches_johansens_likelihood():
    changes, levels = vec(np.diff(X, axis=0)), vec(X[:-1])
    s00, s01, s11 = changes.T @ changes / 199, changes.T @ levels / 199, levels.T @ levels / 199
    squares = np.sort(
        np.linalg.eigvals(np.linalg.solve(s11, s01.T @ np.linalg.solve(s00, s01))).real
    )
    vecm = -199 / 2 * (np.linalg.slogdet(2 * np.pi * np.e * s00)[1] + np.log1p(-squares[1:]).sum())
    res = cmar.CMAR(X, (1, 2), deterministic="none").fit()
    found = matrix_structure(standardised(res._estimate), 0, None)
    assert_allclose(found.statistic, 2 * (vecm - res.llf), atol=1e-6)
    assert found.df == (5 * 7 + 21) - (3 + 8 + 8)


def test_other_dynamics_are_found():
    alpha, nothing = P.alpha * (np.arange(6) != 4)[:, None], np.empty((1, 0))
    vector = cmar.Process(alpha, P.beta, nothing, nothing).simulate(400, rng=0)
    other = fitted(cmar.theory.unvec(vector[..., 0], (2, 3)))
    assert matrix_structure(other, 20, 0).pvalue < 0.001 < matrix_structure(fitted(X), 20, 0).pvalue


def test_a_rescaled_cell_raises_the_ratio_and_a_rescaled_row_does_not():
    scales = {"neither": 1, "row": [[2], [1]], "cell": [[2, 1, 1], [1, 1, 1]]}
    ratios = {k: matrix_structure(fitted(X * by), 0, None).statistic for k, by in scales.items()}
    assert ratios["row"] == pytest.approx(ratios["neither"]) and ratios["cell"] > 2 * ratios["row"]
    pd.DataFrame({"likelihood ratio": ratios}).round(1).rename_axis("rescaled")
