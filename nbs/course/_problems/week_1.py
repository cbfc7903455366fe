"""Problem set 1: the model"""

import numpy as np
from parts import Given, Mark, Parts, Task, arrays, pick, process

import cmar


def assignment(rng: np.random.Generator) -> Parts:
    shapes = [(int(m), int(n)) for m, n in [rng.choice(range(5, 12), 2, False) for _ in "12"]]
    cases = [(shapes[0], (2, 3)), (shapes[1], (pick(rng, [3, 4]), 1))]
    truths = [cmar.Process.random(*case, rng) for case in cases]
    yield Task(
        "Write `count(shape, ranks)` for a C-MAR of shape $(m, n)$ with ranks $(r_1, r_2)$. It "
        "returns the number of cointegrating relations, and then the number of common trends.",
        '''def count(shape, ranks):
    """The number of relations, and the number of common trends."""
    (m, n), (r1, r2) = shape, ranks
    trends = (m - r1) * (n - r2)
    return m * n - trends, trends''',
        [
            Mark(2, f"[count(*case)[0] for case in {cases}]", truth=[p.rank for p in truths]),
            Mark(2, f"[count(*case)[1] for case in {cases}]", truth=[p.n_trends for p in truths]),
        ],
        [("m * n - trends,", "n * r1 + m * r2,", [0]), ("(m - r1) * (n - r2)", "r1 * r2", [0, 1])],
    )

    p = process(rng, (4, 4), pick(rng, [(1, 2), (2, 1), (1, 3), (3, 1), (2, 3), (3, 2)]))
    yield Given(
        r"A $4 \times 4$ series follows $X_t = \Lambda X_{t-1}\Psi' + E_t$, with these matrices.",
        arrays(Lambda=p.Lambda, Psi=p.Psi),
    )
    yield Task(
        r"Find `ranks`, the pair $(r_1, r_2)$. Then find `slowest`, the largest modulus among "
        r"the roots of the VAR for $\operatorname{vec}(X_t)$ that are not unit roots.",
        """ranks = tuple(np.linalg.matrix_rank(a - np.eye(4), tol=1e-8) for a in (Lambda, Psi))
moduli = np.abs(np.linalg.eigvals(np.kron(Psi, Lambda)))
slowest = moduli[moduli < 1 - 1e-8].max()""",
        [Mark(2, "ranks", truth=p.ranks), Mark(3, "slowest", 1e-3, abs(p.free_roots()).max())],
        [("a - np.eye(4)", "a", [0]), ("moduli[moduli < 1 - 1e-8]", "moduli", [1])],
    )

    p = process(rng, (3, pick(rng, [4, 5])), (1, 2))
    level = rng.integers(-9, 10, p.shape).astype(float)
    yield Given(
        "The last two problems use another C-MAR of order 1, without a constant.",
        arrays(tau=p.tau, gamma=p.gamma, phi=p.phi, theta=p.theta, level=level),
    )
    rows, columns = p.Lambda @ level - level, level @ p.Psi.T - level
    yield Task(
        "Let $X_{t-1}$ be `level`. Compute the three terms of the expected change in equation (7): "
        "`row_term`, `column_term` and `interaction`. Each has the shape of `level`.",
        """row_term = tau @ gamma.T @ level
column_term = level @ theta @ phi.T
interaction = tau @ gamma.T @ level @ theta @ phi.T""",
        [
            Mark(2, "row_term", 1e-4, rows),
            Mark(2, "column_term", 1e-4, columns),
            Mark(2, "interaction", 1e-4, p.step(level[None]) - level - rows - columns),
        ],
        [("= level @ theta @ phi.T", "= level @ phi @ theta.T", [1])],
    )

    def weights(tied_rows: bool, tied_columns: bool) -> np.ndarray:
        free = [rng.integers(1, 5, size).astype(float) for size in p.shape]
        b = p.theta @ rng.integers(1, 4, 2) if tied_columns else free[1]
        return np.outer(p.gamma[:, 0] if tied_rows else free[0] * [1, 1, 9], b)

    kinds = [(True, False), (False, True), (True, True), (False, False), (False, False)]
    matrices = [weights(*kinds[k]) for k in rng.permutation(5)]
    matrices.insert(rng.integers(6), weights(True, False) + weights(False, True))
    truth = [np.allclose(cmar.theory.vec(w) @ p.long_run_impact(), 0) for w in matrices]
    yield Given(
        r"Each matrix $W$ below defines one series, $\sum_{i,j} W_{ij}X_{t,ij}$.",
        arrays(**{f"W{k + 1}": w for k, w in enumerate(matrices)}),
    )
    yield Task(
        "Which of the six series are stationary? Let `stationary` be a list of six truth values, "
        "for `W1` to `W6` in order.",
        """left, right = cmar.theory.complement(gamma), cmar.theory.complement(theta)
stationary = [np.allclose(left.T @ w @ right, 0) for w in (W1, W2, W3, W4, W5, W6)]""",
        [Mark(5, "stationary", truth=truth)],
        [("left.T @ w @ right", "left.T @ w", [0])],
    )
