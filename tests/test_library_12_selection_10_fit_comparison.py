"""Exported from nbs/library/12_selection/10_fit_comparison.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

import cmar
from cmar._selection.fit_comparison import compare_fits


def test_the_table_holds_each_fit_and_says_what_does_not_compare():
    x = cmar.datasets.load("example")
    a, b = cmar.CMAR(x, (1, 2)).fit(), cmar.VECM(x, (1, 1), 2, breaks="2000Q1").fit()
    table = compare_fits({"a": a, "b": b}, show="t", stars=True)
    frame, text = table.to_frame(), " ".join(str(table).split())
    assert frame.loc[("gamma", "output", "relation 1"), ("b", "se")] == b.bse.gamma.iloc[1, 0]
    assert np.isnan(frame.loc[("tau", "output", "relation 1"), ("b", "estimate")])
    assert (
        f"{a.gamma.iloc[1, 0]:.3f}*** {b.gamma.iloc[1, 0]:.3f}***" in text and "step 2000Q1" in text
    )
    assert f"({a.tau.iloc[0, 0] / a.bse.tau.iloc[0, 0]:.2f})" in text and f"BIC {a.bic:.2f}" in text
    assert "do not compare" in text and "not solved" not in text and r"\toprule" in table.to_latex()
    again = " ".join(str(compare_fits([a, a.normalize(rows="output")])).split())
    assert "not solved" in again and "do not compare" not in again and "*" not in again
    with pytest.raises(ValueError, match="No fit has the matrix 'delta'"):
        compare_fits([a], matrices="delta")
