"""Exported from nbs/library/10_analysis/14_responses.ipynb. Edit the notebook, not this file."""

import numpy as np
import pandas as pd
import pytest

import cmar
from cmar._analysis.responses import _product, irf


def test_the_index_is_the_product_and_a_byte_for_each_label():
    axes = [pd.Index(["b", "a"]), pd.RangeIndex(3), pd.Index([7, "x"])]
    index = _product(axes, ["u", "v", "w"])
    assert index.equals(pd.MultiIndex.from_product(axes)) and index.codes[0].itemsize == 1


def test_a_shock_is_found_by_its_labels():
    res = cmar.CMAR(cmar.datasets.load("example"), (1, 2)).fit()
    every, one = irf(res, 4, "unit"), irf(res, 4, "unit", shock=("output", "Centre"))
    assert np.allclose(every.sel(("output", "Centre")), one.sel())
    assert one.sel()[0].stack().idxmax() == ("output", "Centre")
    assert every.to_frame().loc[("output", "Centre", 0, "output", "Centre"), "value"] == 1
    with pytest.raises(ValueError, match="one of the 1 computed"):
        one.sel(("output", "North"))
    with pytest.raises(ValueError, match="Pass, say, bootstrap=499"):
        irf(res, 4, shock=("output", "Centre"), bootstrap=False).conf_int()
