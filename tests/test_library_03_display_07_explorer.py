"""Exported from nbs/library/03_display/07_explorer.ipynb. Edit the notebook, not this file."""

import base64
import json
import re
import zlib

import matplotlib.pyplot as plt
import numpy as np
import pytest

from cmar._display.explorer import Slider, explore


def test_each_frame_holds_the_lines_that_were_drawn_for_it():
    figure, ax = plt.subplots()
    ax.set(xlim=(0, 4), ylim=(0.1, 100), yscale="log")
    ax.axhline(1)  # belongs to the axes, and to no frame

    def draw(level, growth):
        ax.plot(level * growth ** np.arange(5))
        return f"{level} {growth}"

    shown = explore(figure, draw, Slider("level", [1, 3], 1), Slider("growth", [0.6, 1, 2], 2))
    packed = re.search('data-frames="(.*?)"', shown.markup)[1]
    frames = json.loads(zlib.decompress(base64.b64decode(packed)))["frames"]
    assert [text for _, text in frames] == ["1 0.6", "1 1", "1 2", "3 0.6", "3 1", "3 2"]
    for svg, text in frames:
        level, growth = map(float, text.split())
        left, top, width, height = map(int, re.search('viewBox="(.*?)"', svg)[1].split())
        (path,) = re.findall(' d="(.*?)"', svg)
        x, y = np.reshape(re.findall(r"-?\d+", path), (-1, 2)).astype(int).cumsum(axis=0).T
        assert np.allclose(4 * (x - left) / width, range(5), atol=0.01)
        assert np.allclose(100 / 1000 ** ((y - top) / height), level * growth ** np.arange(5), 0.03)
    assert len({re.search('stroke="(.*?)"', svg)[1] for svg, _ in frames}) == 1


def test_an_explorer_refuses_what_it_cannot_show():
    with pytest.raises(ValueError, match="not among its values"):
        Slider("root", [0, 1], start=0.5)
    figure, ax = plt.subplots()
    with pytest.raises(ValueError, match="must be finite"):
        explore(figure, lambda a: str(ax.plot([a, np.nan])), Slider("a", [1], 1))
