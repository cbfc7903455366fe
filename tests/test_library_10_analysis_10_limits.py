"""Exported from nbs/library/10_analysis/10_limits.ipynb. Edit the notebook, not this file."""

import numpy as np
import pytest

from cmar._analysis.limits import MAX_NUMBERS, check_size, finite


def test_a_request_at_the_limit_passes():
    check_size(MAX_NUMBERS, "")
    with pytest.raises(ValueError, match="131,250,000 numbers.* Name one shock") as refusal:
        check_size(2500 * 21 * 2500, "Name one shock.")
    print(refusal.value)


def test_an_overflow_is_explained():
    assert finite(1.1 ** np.arange(100.0))[-1] > 1e4
    with np.errstate(over="ignore"), pytest.raises(ValueError, match="the fit is explosive"):
        finite(1.1 ** np.arange(10_000.0))
