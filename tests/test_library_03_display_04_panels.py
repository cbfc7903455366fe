"""Exported from nbs/library/03_display/04_panels.ipynb. Edit the notebook, not this file."""

from typing import get_type_hints

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

from cmar._display.panels import grid, page_layout, plot_grid, shown_part


def test_the_part_that_is_shown_fits_a_page():
    for m, n in np.ndindex(130, 130):
        part = shown_part(m + 1, n + 1, None, {})
        assert page_layout(*part) and part[0] <= m + 1 and part[1] <= n + 1


def test_each_cell_has_its_panel():
    values = np.arange(24.0).reshape(4, 2, 3)
    figure = plot_grid(values, ["$a$", "b"], ["x", "y", "z"], pd.Index([2000, 2001, 2002, 2003]))
    assert list(figure.axes[5].lines[0].get_ydata()) == [5, 11, 17, 23]
    assert figure.axes[0].get_ylabel() == r"\$a\$" and figure.axes[2].get_title() == "z"
    with pytest.raises(ValueError, match="2 x 3 axes"):
        grid("ab", "xyz", ax=figure.axes[:2])
    plt.close(figure)
    assert get_type_hints(plot_grid)["return"] is type(figure)
