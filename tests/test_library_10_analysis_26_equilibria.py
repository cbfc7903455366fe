"""Exported from nbs/library/10_analysis/26_equilibria.ipynb. Edit the notebook, not this file."""

import numpy as np

import cmar
from cmar._analysis.equilibria import equilibrium_errors


def test_the_errors_give_the_expected_change():
    x = cmar.datasets.load("example")
    x = cmar.MatrixSeries(x.values + np.arange(6).reshape(2, 3) ** 2)
    res = cmar.CMAR(x, (1, 2), deterministic="restricted-constant").fit()
    errors, p = equilibrium_errors(res), res.process
    rows, columns, joint = (e.values[:-1] for e in (errors.by_row, errors.by_column, errors.joint))
    change = p.tau @ rows + columns @ p.phi.T + p.tau @ joint @ p.phi.T
    assert np.allclose(x.values[:-1] + change, res.fittedvalues.values)
