"""Every bootstrap leaves out a draw that fails, and says how many did."""

import numpy as np
import pytest

import cmar
from cmar._estimation import resample

X = cmar.datasets.load("example")
RES = cmar.CMAR(X, (1, 2), deterministic="none").fit()


def hypothesis():
    test = RES.test(phi=["North", "Centre"], bootstrap=29, rng=0)
    return test.pvalue, str(test)


def ranks():
    found = cmar.select_ranks(X, 1, "none", method="bootstrap", bootstrap=29, rng=0)
    return found.table["pvalue"].to_numpy(), str(found)


def bands():
    found = RES.irf(2, bootstrap=49, rng=0)
    return found.to_frame().to_numpy(), str(found)


def structure():
    found = RES.diagnostics(draws=29, rng=0)
    return found.table.loc["matrix structure", "pvalue"], str(found)


def lines():
    found = RES.test_structure(bootstrap=29, rng=0)
    return found.table["pvalue"].to_numpy(), str(found)


@pytest.mark.filterwarnings("ignore::cmar.CmarWarning")
@pytest.mark.parametrize(
    "analysis, said",
    [
        (hypothesis, "3 of 29"),
        (ranks, "3 of 29"),
        (bands, "3 failed"),
        (structure, "3 of 29"),
        (lines, "3 of 29"),
    ],
)
def test_a_failed_draw_is_as_if_never_drawn_and_is_reported(analysis, said, monkeypatch):
    draw = resample.resample

    def spoiled(*arguments):
        stack = draw(*arguments)
        stack[:3] = 0
        return stack

    monkeypatch.setattr(resample, "resample", lambda *arguments: draw(*arguments)[3:])
    expected, _ = analysis()
    monkeypatch.setattr(resample, "resample", spoiled)
    found, text = analysis()
    np.testing.assert_allclose(found, expected, atol=2e-3)
    assert said in " ".join(text.split())
