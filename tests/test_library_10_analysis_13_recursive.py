"""Exported from nbs/library/10_analysis/13_recursive.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._analysis.recursive import _coefficients


def test_each_window_is_a_fit_to_its_own_dates():
    x = cmar.datasets.load("example")
    for model, options in [(cmar.CMAR, {"seasons": 4}), (cmar.MECM, {}), (cmar.VECM, {})]:
        res = model(x, (1, 2), 2, **options).fit().normalize("output", ["South", "North"])
        found = res.recursive(90, rolling=True, every=55)
        direct = (
            model(x[55:145], (1, 2), 2, **options).fit().normalize("output", ["South", "North"])
        )
        errors = direct.standard_errors(kind="model").to_frame().loc[found.whole.index, "se"]
        assert np.allclose(found.estimates.iloc[1], _coefficients(direct)[errors.index], atol=1e-3)
        assert np.allclose(found._textbook.loc[x.index[144]], errors, rtol=1e-2)


def test_the_last_window_has_the_fits_own_default_errors():
    res = cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit()
    last = res.recursive(every=100).se.iloc[-1]
    assert np.allclose(last, res.bse.to_frame().loc[last.index, "se"], rtol=1e-2)
