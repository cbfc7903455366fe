"""Exported from nbs/library/10_analysis/03_summary.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd

import cmar
from cmar._analysis.equations import named_terms
from cmar._analysis.summary import (
    _long_run,
)


def test_the_summary_reports_the_fit():
    res = cmar.CMAR(cmar.datasets.load("example"), (1, 2), 2, "restricted-constant").fit()
    text = str(res)
    assert max(map(len, text.splitlines())) <= 80 and len(text.splitlines()) < 45
    assert f"consumption - {-res.gamma.iloc[1, 0]:#.4g} output + c" in text
    assert f"South {res.gamma_offset.loc['South', 'relation 1']:#.4g}" in text
    assert f"{res.phi.iloc[0, 1]:.4f} ({res.bse.phi.iloc[0, 1]:.4f})" in text
    assert f"({res.bse.short_run[0][1].iloc[2, 0]:.4f})" in text
    assert text.count("(fixed)") == 1 + 4


def test_the_summary_shows_regressors_and_flags_a_full_side():
    x = cmar.datasets.load("example")
    strike = pd.DataFrame({"strike": (np.arange(200) == 100) * 1.0}, x.index)
    res = cmar.CMAR(x, (1, 2), exog=strike).fit()
    value, error = (
        source.coefficients["strike"].loc["output", "South"] for source in (res, res.bse)
    )
    assert f"{value:.4f} ({error:.4f})" in str(res).split("Effect of strike")[1]
    assert "no common trend" not in str(res)
    assert "no common trend" in str(cmar.CMAR(x.diff(), (2, 1)).fit())


def test_a_long_equation_keeps_its_largest_terms_and_the_table_shows_them():
    x = cmar.datasets.load("pwt").sel(rows=["consumption", "output"])
    res = cmar.CMAR(x, (1, 1)).fit()
    named, sizes = named_terms(res, 1)[0], res.theta.iloc[:, 0].abs()
    assert sizes.iloc[named[1:]].min() >= sizes.drop(sizes.index[named]).max()
    assert set(x.columns[named]) <= set(_long_run(res, None, 1)[0].index)
