"""Exported from nbs/library/06_estimation/01_terms.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

from cmar._estimation.terms import Specification, inside_terms


def test_the_terms_continue_past_the_sample_and_the_seasons_are_centred():
    spec = Specification(order=1, deterministic="restricted-trend", seasons=4)
    terms = spec.regressors(0, 12)
    assert spec.names == ["trend", "constant", "season 1", "season 2", "season 3"]
    assert np.array_equal(terms[:, 0], np.arange(1, 13)) and np.allclose(
        terms[:, 2:].sum(axis=0), 0
    )
    assert np.array_equal(spec.regressors(7, 12), terms[7:])
    with pytest.raises(ValueError, match="deterministic must be one of 'none'"):
        Specification(deterministic="const")


def test_lower_orders_and_windows_keep_the_dates_and_the_terms():
    inside = inside_terms(np.sqrt(np.arange(40.0))[:, None], ("z",))
    spec = Specification(3, "restricted-trend", 4, (9,), (20,), inside, gaps=(1, 12), holes=(30,))
    assert np.setdiff1d(np.arange(3, 40), spec.fitted(40)).tolist() == [3, 4, 12, 13, 14, 15, 30]
    assert np.array_equal(spec.lowered(1).fitted(38) + 2, spec.fitted(40))
    assert np.array_equal(spec.lowered(1).design(38), spec.design(40))
    assert np.array_equal(spec.window(5, 35).regressors(0, 30), spec.regressors(5, 35))
    for start, stop in [(0, 21), (0, 24), (0, 25), (15, 40), (17, 40), (21, 40)]:
        design = spec.window(start, stop).design(stop - start)
        assert np.linalg.matrix_rank(design) == design.shape[1]
