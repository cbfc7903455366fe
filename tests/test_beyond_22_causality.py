"""Exported from nbs/beyond/22_causality.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest
import statsmodels.api as sm

import cmar
from cmar._estimation.source import source_without
from cmar._inference.causality import causal_statistic, link_coefficients


def test_a_row_acts_through_one_number_a_lag():
    p = cmar.Process.random((3, 4), (1, 2), rng=0, order=2)
    first_row, last_row = [0, 3, 6, 9], [2, 5, 8, 11]
    (left, right), found = p.short_run[0], link_coefficients(p, (first_row, last_row))
    assert np.allclose(found, np.hstack([p.Lambda[2, 0] * p.Psi, left[2, 0] * right]))
    assert not np.allclose(found, link_coefficients(p, (last_row, first_row)))


def test_at_full_rank_it_is_the_wald_test_of_a_var():
    danish = sm.datasets.danish_data.load_pandas().data[["lrm", "lry", "ibo", "ide"]].to_numpy()
    fit = cmar.VECM(danish[..., None], rank=4, order=2).fit()._estimate
    var = sm.tsa.VAR(danish).fit(2)
    wald = var.test_causality([0, 1], [2, 3], kind="wald").test_statistic * var.nobs / var.df_resid
    assert causal_statistic(fit, fit.process, fit.values, ([2, 3], [0, 1])) == pytest.approx(wald)
    assert causal_statistic(fit, fit.process, fit.values, ([0, 1], [2, 3])) != pytest.approx(wald)


def test_the_draws_lack_the_link_and_the_test_finds_it():
    res = cmar.CMAR(cmar.datasets.load("typical"), (1, 2), order=2).fit()
    link = [1, 3, 5], [0, 2, 4]  # from output to consumption
    assert np.abs(link_coefficients(res.process, link)).max() > 0.1
    assert (
        np.abs(link_coefficients(source_without(res._estimate, link).fit.process, link)).max()
        < 1e-10
    )
    assert res.test_causality("output", "consumption", bootstrap=39).pvalue == 1 / 40


def test_component_shares_are_orthogonal_to_the_adjustment():
    fit = cmar.CMAR(cmar.datasets.load("example"), (1, 2), order=2).fit()
    shares = fit.price_discovery().table.loc["output", "component"]
    assert np.allclose(shares @ fit.phi, 0) and shares.idxmax() == "South"


def test_differencing_hides_a_link_through_the_relations():
    none = np.empty((3, 0))
    slow = cmar.Process([-0.03, 0], [1, -1], none, none)
    rows = {"cause": "row2", "effect": "row1", "bootstrap": 39}
    found = [
        [
            cmar.CMAR(path, (rank, 0), 2).fit().test_causality(**rows).pvalue <= 0.05
            for rank in (1, 0)
        ]
        for path in slow.simulate(300, rng=0, draws=10)
    ]
    with_relation, in_changes = np.mean(found, axis=0)
    assert with_relation >= 0.7 and in_changes <= 0.4
    print(f"Found with the relation: {with_relation:.0%}. In the changes alone: {in_changes:.0%}.")
