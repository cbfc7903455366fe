"""The covariances of any fit from a dense numerical Jacobian, in a parametrisation of its own."""

import numpy as np
from numpy.testing import assert_allclose
from scipy.linalg import null_space

from cmar._analysis.uncertainty import reported
from cmar._estimation.constraints import in_order
from cmar._estimation.normalize import normalized
from cmar._inference.errors.covariance import mean_parameters
from cmar._inference.errors.entries import entries
from cmar.theory import VECMProcess, unvec, vec


def loose(e):
    """A start, and a map from more parameters than the fit needs to a process and its terms."""
    p, k, (rows, columns) = e.process, e.spec.restricted, e.restrictions
    m, n = p.shape

    def basis(h, size):
        return np.eye(size) if h is None else h

    def spaces(h, relations):
        size, rank = relations.shape
        if h.each:
            return h.each
        known = [] if h.contains is None else list(h.contains.T[:, :, None])
        return known + [basis(h.span, size)] * (rank - len(known))

    sides = [p.beta] if p.ranks is None else [p.gamma, p.theta]
    sides = [b @ in_order(b, h) for h, b in zip(e.restrictions, sides, strict=False)]
    within = [spaces(h, b) for h, b in zip(e.restrictions, sides, strict=False)]
    start = [
        np.linalg.pinv(h) @ b[:, j]
        for hs, b in zip(within, sides, strict=True)
        for j, h in enumerate(hs)
    ]
    a, c = basis(rows.adjustment, len(sides[0])), basis(columns.adjustment, n)

    def relations(parts):
        columns = [[h @ next(parts) for h in hs] for hs in within]
        return [np.reshape(c, b.shape[::-1]).T for c, b in zip(columns, sides, strict=True)]

    def groups(gamma, theta):
        left, right = (
            (np.eye(len(b)) - b @ np.linalg.pinv(b)) @ null_space(old.T)
            for b, old in ((gamma, p.gamma), (theta, p.theta))
        )
        betas = np.kron(theta, gamma), np.kron(right, gamma), np.kron(theta, left)
        return betas, (np.eye(m * n), np.kron(np.eye(n), a), np.kron(c, np.eye(m)))

    fitted = relations(iter(start))
    if p.model != "VECM":
        for h, b, (alpha, beta) in zip(
            (a, c), fitted, [(p.tau, p.gamma), (p.phi, p.theta)], strict=True
        ):
            start.append(np.linalg.pinv(h) @ alpha @ beta.T @ np.linalg.pinv(b).T)
        start += [pair[side] for pair in p.short_run for side in (0, 1) if not e.spec.pooled[side]]
    else:
        pairs = zip(*groups(*fitted), strict=True) if p.ranks else [(fitted[0], a)]
        start += [np.linalg.pinv(h) @ p.impact @ np.linalg.pinv(b).T for b, h in pairs]
        start.append(p.lags)
    start += [vec(e.coefficients[:k]) @ np.linalg.pinv(p.impact, 1e-10).T, e.coefficients[k:]]

    def build(vector):
        cuts = np.cumsum([s.size for s in start])[:-1]
        parts = (v.reshape(s.shape) for v, s in zip(np.split(vector, cuts), start, strict=True))
        found = relations(parts)
        if p.model != "VECM":
            long_run = a @ next(parts), found[0], c @ next(parts), found[1]
            pairs = [
                [
                    np.eye(k) if pooled else next(parts)
                    for k, pooled in zip(p.shape, e.spec.pooled, strict=True)
                ]
                for _ in p.short_run
            ]
            q = type(p)(*long_run, pairs, covariance=p.covariance)
        else:
            betas, hs = groups(*found) if p.ranks else (found, [a])
            alpha = np.hstack([h @ next(parts) for h in hs])
            q = VECMProcess(
                alpha, np.hstack(betas), next(parts), p.covariance, *found * bool(p.ranks)
            )
        return q, next(parts), next(parts)

    return np.concatenate([s.ravel() for s in start]), build


def with_offsets(e, q, mu):
    """The shifts, moved to obey the fit's fixed offsets."""
    shifts = unvec(mu, q.shape).copy() if q.ranks else mu[..., None].copy()
    for side, h in enumerate(e.restrictions):
        for term in {offset.term for offset in h.offsets}:
            shift, relations = shifts[term].swapaxes(0, side), (q.gamma, q.theta)[side]
            own = [
                ((relations if q.ranks else q.beta)[:, k], a) for j, k, a in h.offsets if j == term
            ]
            shift -= np.linalg.pinv([g for g, _ in own]) @ [g @ (shift - a) for g, a in own]
    return vec(shifts)


def dense_covariances(res):
    """Both kinds of covariance of all the reported entries, by central differences."""
    e, keys = res._estimate, [a.key for a in reported(res)]
    start, build = loose(e)
    dates = e.fitted
    history = np.stack([e.values[dates - i] for i in range(res.order, 0, -1)], axis=1)
    whiten = e.process.covariance.whiten

    def mean_and_report(vector):
        q, mu, free = build(vector)
        d = np.concatenate([unvec(with_offsets(e, q, mu) @ q.impact.T, q.shape), free])
        mean = whiten(q.step(history) + np.tensordot(e.terms, d, 1))
        view = type(
            "View", (), {"process": normalized(q, e.pivots, e.restrictions), "coefficients": d}
        )
        return np.concatenate([mean.ravel(), *(entries(view, key).ravel() for key in keys)])

    size, k = e.residuals.size, mean_parameters(e)
    assert_allclose(mean_and_report(start)[:size], whiten(e.values[dates] - e.residuals).ravel())
    steps = 1e-5 * np.eye(len(start))
    slopes = np.array([mean_and_report(start + h) - mean_and_report(start - h) for h in steps])
    jacobian, report = np.split(slopes.T / 2e-5, [size])
    u, s, vt = np.linalg.svd(jacobian, full_matrices=False)
    assert s[k - 1] > 1e-4 > s[k:].max(initial=0)  # the count of parameters is right
    assert np.abs(u[:, :k].T @ whiten(e.residuals).ravel()).max() < 5e-3  # and it is a maximum
    influence = report @ vt[:k].T / s[:k] @ u[:, :k].T * np.sqrt(size / (size - k))
    by_date = (influence * whiten(e.residuals).ravel()).reshape(len(report), e.nobs, -1).sum(2)
    return {"model": influence @ influence.T, "sandwich": by_date @ by_date.T}


def agrees(res, kinds=("model", "sandwich")):
    dense = dense_covariances(res)
    for kind in kinds:
        expected, se = dense[kind], np.sqrt(dense[kind].diagonal())
        table = res.conf_int(kind=kind)
        free = ~table["fixed"].to_numpy()
        assert se[~free].max(initial=0) < 1e-5 * se.max()
        assert_allclose(table["se"][free], se[free], rtol=3e-4)
        found = res.cov_params(kind=kind)
        assert found.index.equals(table.index[free]) and found.columns.equals(found.index)
        scale = np.outer(se[free], se[free])
        assert_allclose(found / scale, expected[np.ix_(free, free)] / scale, atol=1e-3)
