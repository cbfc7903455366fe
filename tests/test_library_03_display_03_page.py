"""Exported from nbs/library/03_display/03_page.ipynb. Edit the notebook, not this file."""

import base64
import re
from xml.etree import ElementTree

import matplotlib.pyplot as plt

from cmar._display.page import embedded


def test_a_figure_leaves_no_trace():
    size, count = plt.rcParams["figure.figsize"], len(plt.get_fignums())
    markup = embedded(lambda: plt.figure(figsize=(1, 1)), 'A "small" <b>figure')
    picture = ElementTree.fromstring(base64.b64decode(re.findall('base64,(.*?)"', markup)[0]))
    assert picture.tag.endswith("svg") and "<b>" not in markup
    assert plt.rcParams["figure.figsize"] == size and len(plt.get_fignums()) == count
