"""The table of trust: how often 95% bands and intervals cover, for the analyses of a fit.

A sample's coverage is the share of cells and shocks whose truth lies in the band, leaving out those
that the Cholesky order fixes. The fits have the true ranks and order.
"""

import numpy as np
from scipy.linalg import qr
from scipy.special import ndtr

import cmar
from cmar._analysis.discovery import discovery_shares
from cmar._dynamics.draws import Dynamics
from cmar._dynamics.forecast import forecast_variance
from cmar._dynamics.responses import responses, variance_shares
from cmar._dynamics.trends import half_life_grid
from cmar._util.checks import Array
from cmar.results import CMARResults, Responses, VarianceShares, VECMResults
from cmar.theory.covariance import by_rows

from ._designs import DESIGNS, Design, Measure

STEPS = 12


def _bands(name: str, found: Responses | VarianceShares, truth: Array) -> dict[str, float]:
    covered = np.full(truth.shape, np.nan)
    if found.bootstrap:
        frame, true = found.to_frame(), truth.ravel()
        inside = (frame["lower"] <= true) & (true <= frame["upper"])
        covered = inside.to_numpy(float).reshape(truth.shape)
    free = (found.values != 0) & (np.abs(found.values - 1) > 1e-12)
    return {
        f"coverage of {name} {when}": covered[:, h][free[:, h]].mean()
        for when, h in [("at impact", 0), ("after 1", 1), (f"after {STEPS}", STEPS)]
    }


def _forecasts(res: CMARResults | VECMResults, design: Design, future: Array) -> dict[str, float]:
    """With Gaussian shocks, the chance of landing in the interval; otherwise whether it did."""
    p, found = design.process, {}
    drift = np.broadcast_to(design.truth.constant, future.shape)
    mean = p.simulate(STEPS, burn=0, initial=res.data.values[-p.order :], shocks=drift)
    se = np.sqrt(forecast_variance(p, STEPS))
    textbook = res.forecast(STEPS, covariance="model", bootstrap=0)
    for kind, forecast in [("coverage", res.forecast(STEPS)), ("textbook coverage", textbook)]:
        low, high = (end.values for end in forecast.conf_int())
        if design.shocks == "normal":
            covered = ndtr((high - mean) / se) - ndtr((low - mean) / se)
        else:
            covered = (low <= future) & (future <= high)
        found |= {f"{kind} of forecasts {h} ahead": covered[h - 1].mean() for h in (1, STEPS)}
    return found


def _pivots(relations: Array) -> list[int]:
    """Series for which the true relations can be solved."""
    return sorted(qr(relations.T, pivoting=True)[2][: relations.shape[1]]) if relations.size else []


def _structural(res: CMARResults | VECMResults, design: Design) -> dict[str, float]:
    """A permanent and a transitory shock in each column, and the columns' price discovery."""
    p, found = design.process, {}
    if p.shape[0] == 2:
        shocks = res.identify(long_run=[[np.nan, 0], [np.nan, 0]])
        picks = np.eye(2 * p.shape[1])[by_rows(p.shape)]
        true = shocks._solution.responses(Dynamics(p, np.empty(0)), STEPS, picks)
        found = _bands("identified responses", shocks.irf(STEPS), true)
    if p.ranks[1] == p.shape[1] - 1:
        table = res.price_discovery().conf_int()
        true = discovery_shares(Dynamics(p, np.empty(0)), "columns").T.ravel()
        inside = (table["from"] <= true + 1e-9) & (true - 1e-9 <= table["to"])
        found["coverage of price shares"] = inside.mean()
    return found


def _half_lives(res: CMARResults | VECMResults, design: Design) -> dict[str, float]:
    p, (m, n), table = design.process, design.process.shape, res.half_lives()
    if "lower" not in table:
        return {"coverage of half-lives": np.nan}
    gamma, theta = (a @ np.linalg.inv(a[_pivots(a)]) for a in (p.gamma, p.theta))
    pairs = [(a, b) for a, b in [(gamma, np.eye(n)), (np.eye(m), theta)] if a.size and b.size]
    true = np.concatenate([half_life_grid(p, a, b).ravel() for a, b in pairs])
    return {"coverage of half-lives": np.mean((table["lower"] <= true) & (true <= table["upper"]))}


def _analyses(model: type, rng: np.random.Generator, design: Design) -> dict[str, float]:
    p, x = design.process, design.simulate(rng, STEPS)
    res = model(x[:-STEPS], p.ranks, p.order).fit()
    sides = (res.data.rows, p.gamma), (res.data.columns, p.theta)
    res = res.normalize(*(list(labels[_pivots(a)]) or None for labels, a in sides))
    rows, columns = (list(k) for k in zip(*np.ndindex(p.shape), strict=True))
    true_responses = responses(p, STEPS, "orthogonal", rows, columns)
    true_shares = variance_shares(p, STEPS + 1, "orthogonal", "cell")
    return (
        _bands("responses", res.irf(STEPS), true_responses)
        | _bands("shares", res.fevd(STEPS + 1), true_shares)
        | _forecasts(res, design, x[-STEPS:])
        | _half_lives(res, design)
        | _structural(res, design)
    )


def of_cmar(rng: np.random.Generator, design: Design) -> dict[str, float]:
    return _analyses(cmar.CMAR, rng, design)


def of_vecm(rng: np.random.Generator, design: Design) -> dict[str, float]:
    return _analyses(cmar.VECM, rng, design)


MEASURES = [
    Measure("C-MAR dynamics", of_cmar, DESIGNS, draws=100),
    Measure("VECM dynamics", of_vecm, [Design("paper", 100)], draws=100),
]
