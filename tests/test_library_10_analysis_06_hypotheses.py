"""Exported from nbs/library/10_analysis/06_hypotheses.ipynb. Edit the notebook, not this file."""

import pytest

import cmar

res = cmar.CMAR(cmar.datasets.load("example"), ranks=(1, 2)).fit()


def test_the_restricted_fit_obeys_the_null():
    found = res.test(gamma={"consumption": 1, "output": -1}, phi=["North", "Centre"])
    assert found.restricted.gamma["relation 1"].tolist() == pytest.approx([1, -1], abs=1e-15)
    assert found.restricted.phi.loc["South"].tolist() == [0, 0]
    assert found.statistic == pytest.approx(2 * (res.llf - found.restricted.llf), abs=1e-6)
    assert found.df == res.df_model - found.restricted.df_model == 3
    assert found.unrestricted is res and found.pvalue > 0.05
    with pytest.raises(TypeError, match=r"^test\(\) got an unexpected keyword argument 'gama'"):
        res.test(gama=1)
