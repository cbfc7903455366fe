import gc
import os
import sys
from pathlib import Path

import pytest

os.environ.setdefault("CMAR_DATA", str(Path(__file__).resolve().parents[2] / "shared" / "data"))
os.environ.update(MPLBACKEND="Agg", OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1")


def pytest_collection_finish():
    gc.freeze()  # or each full collection would walk all that the test modules imported


@pytest.fixture
def few_draws(monkeypatch):
    """Give every default the draws of a large problem, in tests that are not about their number."""
    monkeypatch.setattr("cmar._estimation.resample.DRAWS_BY_WORK", ())


@pytest.fixture(autouse=True)
def close_figures():
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")
