"""Exported from nbs/library/03_display/02_style.ipynb. Edit the notebook, not this file."""

import matplotlib.pyplot as plt
import pytest

from cmar.style import _literal


def test_a_label_with_dollars_is_drawn_as_text():
    figure, ax = plt.subplots(figsize=(3, 0.8))
    ax.set_title(r"$\nonsense$")
    with pytest.raises(ValueError, match="nonsense"):
        figure.canvas.draw()
    ax.set_title(_literal(r"$\nonsense$"))
    figure.canvas.draw()
    plt.close(figure)
