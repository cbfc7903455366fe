"""Exported from nbs/library/06_estimation/21_maximum.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._estimation.estimate import Form
from cmar._estimation.maximum import (
    maximum_likelihood,
)
from cmar._estimation.terms import Specification


def test_the_likelihoods_of_nested_models_come_out_in_order():
    x, none = cmar.datasets.load("example").values, np.empty((200, 0))
    forms = [Form("C-MAR", name, (1, 2)) for name in ("separable", "scaled", "full")]
    forms += [Form("VECM", "full", (1, 2)), Form("VECM", "full", None, 5)]
    fits = [maximum_likelihood(x, none, Specification(), form) for form in forms]
    assert (np.diff([fit.llf for fit in fits]) > 0).all()
    for fit in fits:
        print(f"{fit.llf:.2f} with {fit.df_model} parameters: {fit.process}")
