"""The tests of hypotheses, for the table of trust."""

from functools import partial
from typing import Any

import numpy as np

import cmar
from cmar._util.checks import Array

from ._designs import DESIGNS, Design, Measure


def fitted(rng: np.random.Generator, design: Design, model: str = "CMAR") -> Any:
    p = design.process
    return getattr(cmar, model)(design.simulate(rng), p.ranks, p.order).fit()


def rejects(pvalue: float) -> float:
    return np.nan if np.isnan(pvalue) else float(pvalue <= 0.05)


def _false(design: Design) -> Array:
    """The row relations, with the second series' coefficient a fifth too large."""
    gamma = design.process.gamma.copy()
    gamma[1] *= 1.2
    return gamma


def relations(rng: np.random.Generator, design: Design, model: str) -> dict[str, float]:
    res, p = fitted(rng, design, model), design.process
    true = res.test(gamma=p.gamma, theta=p.theta if p.ranks[1] else None)
    return {"size": rejects(true.pvalue), "textbook size": rejects(true.chi2_pvalue)}


def row_relations(rng: np.random.Generator, design: Design) -> dict[str, float]:
    """The column relations are left open."""
    true = fitted(rng, design).test(gamma=design.process.gamma)
    return {"size": rejects(true.pvalue), "textbook size": rejects(true.chi2_pvalue)}


def power(rng: np.random.Generator, design: Design, model: str = "CMAR") -> dict[str, float]:
    found = fitted(rng, design, model).test(gamma=_false(design), bootstrap=39)
    return {"power": rejects(found.pvalue), "textbook power": rejects(found.chi2_pvalue)}


def section_5_3(rng: np.random.Generator, design: Design, as_printed: bool) -> dict[str, float]:
    """The paper's hypothesis on theta. Its own fits have no constant, and follow a burn-in."""
    if as_printed:
        x = design.process.simulate(design.nobs, rng)
        res = cmar.CMAR(x, (2, 2), deterministic="none").fit()
    else:
        res = fitted(rng, design)
    true, false = (res.test(theta=[[-b, 0], [1, 0], [0, 1]]) for b in (1, 1.1))
    return {
        "size, [1 1 0] theta = 0": rejects(true.pvalue),
        "power, [1 1.1 0] theta = 0": rejects(false.pvalue),
        "textbook power, [1 1.1 0] theta = 0": rejects(false.chi2_pvalue),
    }


WIDE = [design for design in DESIGNS if design.panel in ("rates 15", "gvar")]
NARROW = [design for design in DESIGNS if design not in WIDE]
PAPER, BOTH_SIDES = DESIGNS[:1], [Design("euro", 240), Design("fuel", 300)]
MEASURES = [
    Measure("CMAR.test, relations", partial(relations, model="CMAR"), NARROW, 200),
    Measure("CMAR.test, relations", partial(relations, model="CMAR"), WIDE, 150),
    Measure("CMAR.test, row relations alone", row_relations, BOTH_SIDES, 200),
    Measure("CMAR.test, Section 5.3", partial(section_5_3, as_printed=False), PAPER, 200),
    Measure("The same, as the paper fits it", partial(section_5_3, as_printed=True), PAPER, 200),
    Measure("VECM.test, relations", partial(relations, model="VECM"), NARROW, 150),
    Measure("CMAR.test, a slope 20% off", power, DESIGNS, 60),
    Measure("VECM.test, a slope 20% off", partial(power, model="VECM"), PAPER + BOTH_SIDES, 40),
]
