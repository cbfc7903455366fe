"""Weak exogeneity, Granger causality and stability, for the table of trust."""

from dataclasses import replace
from functools import cache
from itertools import permutations

import numpy as np
from scipy.linalg import orth

from cmar.theory import VECMProcess, complement

from ._designs import DESIGNS, Design, Measure, Truth
from ._trust_tests import fitted, rejects


@cache
def unlinked(design: Design, lags_too: bool) -> tuple[Truth, int, int]:
    """The truth with one row cut off, and the rows of the cause and the effect.

    Without `lags_too` the effect ignores the row relations. With it, the cause's whole past. The
    rows are the pair whose cut leaves the smallest root.
    """
    p, found = design.process, []
    (m, n), cells = p.shape, np.eye(p.shape[0] * p.shape[1])
    for cause, effect in permutations(range(m), 2):
        ignored = cells[:, cause::m] if lags_too else np.kron(complement(p.theta), np.eye(m))
        seen, alpha, lags = (
            orth(p.beta.T @ ignored, 1e-8),
            p.alpha.copy(),
            p.lag_coefficients().copy(),
        )
        alpha[effect::m] -= alpha[effect::m] @ seen @ seen.T
        lags[:, effect::m, cause::m] *= not lags_too
        cut = VECMProcess(alpha, p.beta, lags, p.covariance, p.gamma, p.theta)
        start = design.truth.initial[0].ravel("F")
        constant = design.truth.constant + ((p.impact - cut.impact) @ start).reshape(n, m).T
        truth = replace(design.truth, process=cut, constant=constant)
        found.append((np.abs(cut.free_roots()).max(), truth, cause, effect))
    root, truth, cause, effect = min(found, key=lambda line: line[0])
    if root >= 1:
        raise ValueError(f"No row of {design.name} can be cut off and leave it I(1).")
    return truth, cause, effect


def exogeneity(rng: np.random.Generator, design: Design) -> dict[str, float]:
    truth, _, row = unlinked(design, False)
    res = fitted(rng, replace(design, given=truth))
    found = res.test(tau=np.delete(np.eye(len(res.gamma)), row, axis=1))
    return {"size": rejects(found.pvalue), "textbook size": rejects(found.chi2_pvalue)}


def adjustment(rng: np.random.Generator, design: Design) -> dict[str, float]:
    """The last row does adjust, in the panel's own truth."""
    res = fitted(rng, design)
    return {"power": rejects(res.test(tau=np.eye(len(res.gamma))[:, :-1], bootstrap=39).pvalue)}


def causality(rng: np.random.Generator, design: Design) -> dict[str, float]:
    truth, cause, effect = unlinked(design, True)
    res = fitted(rng, replace(design, given=truth))
    return {
        "size": rejects(res.test_causality(f"row{cause + 1}", f"row{effect + 1}").pvalue),
        "power": rejects(res.test_causality(f"row{effect + 1}", bootstrap=19).pvalue),
    }


def stability(rng: np.random.Generator, design: Design) -> dict[str, float]:
    return {"size": rejects(fitted(rng, design).test_stability(bootstrap=39).pvalue)}


CUT = [design for design in DESIGNS if design.panel != "rates 15"]  # no cut leaves that one I(1)
MEASURES = [
    Measure("CMAR.test, weak exogeneity", exogeneity, CUT, 200),
    Measure("CMAR.test, weak exogeneity", adjustment, CUT, 40),
    Measure("CMAR.test_causality", causality, CUT, 200),
    Measure("CMAR.test_stability", stability, [DESIGNS[k] for k in (0, 1, 3, 7, 11)], 250),
]
