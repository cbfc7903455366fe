"""Exported from nbs/library/05_reading/07_datasets.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

from cmar.datasets import example_process, load


def test_the_example_follows_its_process():
    p, x = example_process(), load("example")
    Lambda, Psi = np.eye(2) + p.tau @ p.gamma.T, np.eye(3) + p.phi @ p.theta.T
    errors = x.values[1:] - Lambda @ x.values[:-1] @ Psi.T
    assert x.shape == (200, 2, 3) and x.equals(load("example"))
    assert np.allclose(errors.var(axis=0), 1, atol=0.35)


def test_pwt_is_log_output_per_head():
    pwt = load("pwt")
    assert pwt.shape == (68, 3, 22) and (pwt.index[0], pwt.index[-1]) == (1950, 2017)
    assert list(pwt.rows) == ["consumption", "investment", "output"]
    assert np.isclose(
        pwt[-1].loc["output", "United States"], np.log(17_711_024 / 324.459), rtol=0, atol=1e-5
    )
    with pytest.raises(ValueError, match="'example', 'pwt', 'euro-area'"):
        load("PWT 10")
