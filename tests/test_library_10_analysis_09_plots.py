"""Exported from nbs/library/10_analysis/09_plots.ipynb. Edit the notebook, not this file."""

import matplotlib.pyplot as plt
import numpy as np

import cmar


def test_standardised_residuals_have_unit_spread():
    large = cmar.CMAR(100 * cmar.datasets.load("example").values, (1, 2)).fit()
    drawn = [panel.lines[0].get_ydata() for panel in large.plot_resid().axes]
    plt.close()
    assert np.allclose(np.std(drawn, axis=1), 1, atol=0.15)
