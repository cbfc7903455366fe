"""Exported from nbs/library/10_analysis/22_paths.ipynb. Edit the notebook, not this file."""

import pandas as pd

from cmar._analysis.paths import product_index


def test_the_index_is_the_product_and_a_byte_for_each_label():
    axes = [pd.Index(["b", "a"]), pd.RangeIndex(3), pd.Index([7, "x"])]
    index = product_index(axes, ["u", "v", "w"])
    assert index.equals(pd.MultiIndex.from_product(axes)) and index.codes[0].itemsize == 1
