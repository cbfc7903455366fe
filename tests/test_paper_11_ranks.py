"""Exported from nbs/paper/11_ranks.ipynb. Edit the notebook, not this file."""

import numpy as np
from statsmodels.tsa.adfvalues import mackinnonp

import cmar
from cmar._estimation.projected import fit_projected
from cmar._estimation.sample import prepare
from cmar._estimation.terms import Specification
from cmar._inference.ranks.two_step import check_pairs, equilibrium_errors
from cmar._inference.unit_root import adf_pvalue, adf_statistic
from cmar.theory import admissible_pairs, total_rank


def test_identity_24_lists_the_pairs_of_a_rank():
    rng = np.random.default_rng(0)
    for shape in [(2, 3), (4, 3), (3, 4)]:
        pairs = [(r1, r2) for r1 in range(1, shape[0]) for r2 in range(1, shape[1])]
        dense = {
            k: np.linalg.matrix_rank(cmar.Process.random(shape, k, rng).impact, 1e-8) for k in pairs
        }
        for r in range(shape[0] * shape[1]):
            assert admissible_pairs(shape, r) == [k for k in pairs if dense[k] == r]

    unique = [((4, 3), 6), ((4, 3), 11), ((6, 5), 10), ((8, 7), 14)]
    ambiguous = [((4, 3), 10), ((6, 5), 18), ((6, 5), 24), ((8, 7), 26), ((8, 7), 36)]
    assert [len(admissible_pairs(*design)) for design in unique + ambiguous] == [1] * 4 + [2] * 5


def test_identity_24_has_more_solutions_with_zeros():
    assert admissible_pairs((4, 3), 8) == [(2, 1)]
    assert admissible_pairs((4, 3), 8, zeros=True) == [(0, 2), (2, 1)]
    assert admissible_pairs((2, 3), 4) == [(1, 1)]
    assert admissible_pairs((2, 3), 4, zeros=True) == [(0, 2), (1, 1)]


def trends_left(process, gamma, theta):
    """The numbers of common trends in gamma' X and in X theta."""
    (m, n), c = process.shape, process.long_run_impact()
    sides = np.kron(np.eye(n), gamma.T), np.kron(theta.T, np.eye(m))
    return tuple(int(np.linalg.matrix_rank(side @ c, 1e-7)) for side in sides)


def best_shot(relations, rank, rng):
    """`rank` relations: the true ones as far as they go, then random ones."""
    return np.hstack([relations, rng.standard_normal((len(relations), rank))])[:, :rank]


def test_proposition_1_a_wrong_pair_keeps_a_trend():
    rng, wrong_pairs = np.random.default_rng(1), 0
    for m, n in rng.integers(3, 7, size=(40, 2)):
        r1, r2 = rng.integers(1, min(m, 4)), rng.integers(1, min(n, 4))
        p = cmar.Process.random((m, n), (r1, r2), rng)
        for s1, s2 in admissible_pairs((m, n), p.rank):
            left = trends_left(p, best_shot(p.gamma, s1, rng), best_shot(p.theta, s2, rng))
            assert left == (max(s1 - r1, 0) * (n - r2), max(s2 - r2, 0) * (m - r1))
            assert (left == (0, 0)) == ((s1, s2) == (r1, r2))
            wrong_pairs += (s1, s2) != (r1, r2)
    assert wrong_pairs >= 15


design = cmar.Process(
    tau=[[0, 0], [0, 0], [-0.5, 0], [0, -0.5]],
    gamma=[[-1, 0], [1, -0.5], [0.5, -0.5], [0, 1]],
    phi=[[0, 0], [-0.2, 0], [0, -0.2]],
    theta=[[-1, -0.5], [1, 0.5], [0, 1]],
)


def test_proposition_1_needs_the_right_total_rank():
    assert total_rank(design.shape, (1, 1)) < design.rank
    assert trends_left(design, design.gamma[:, :1], design.theta[:, :1]) == (0, 0)


def test_proposition_1_the_checks_find_the_true_pair():
    stack = design.simulate(300, rng=1, draws=40)
    checks = check_pairs(stack, [(2, 2), (3, 1)], Specification())
    assert checks.passed[:, 0].all() and checks.passed[:, 1].mean() < 0.5
    fit = fit_projected(prepare(stack[0], Specification()), (3, 1)).process()
    series = np.hstack([(fit.gamma.T @ stack[0]).reshape(300, -1), (stack[0] @ fit.theta)[..., 0]])
    lagged, change = series[:-1], np.diff(series, axis=0)
    rho = (lagged * change).sum(0) / (lagged**2).sum(0)
    t = rho * np.sqrt(298 * (lagged**2).sum(0) / ((change - rho * lagged) ** 2).sum(0))
    assert np.isclose(checks.pvalue[0, 1], mackinnonp(t.max(), "n"), atol=1e-5)


def false_relations(size, draws=400):
    """How often a relation fitted to `size` independent random walks passes the 5% test."""
    walks = np.random.default_rng(size).standard_normal((draws, 200, size, 1)).cumsum(axis=1)
    return check_pairs(walks, [(1, 0)], Specification()).passed.mean()


def test_dickey_fuller_tables_do_not_fit_estimated_relations():
    assert abs(false_relations(1) - 0.05) < 0.033  # three standard errors
    assert false_relations(2) > 0.15 and false_relations(4) > 0.6


def test_dickey_fuller_verdicts_depend_on_the_basis():
    stack = design.simulate(300, rng=3, draws=100)
    wrong = fit_projected(prepare(stack, Specification()), (3, 1))
    mixed = wrong.row.beta @ np.array([[1, 0, 1], [0, 1, 0], [0, 0, 0.1]])
    assert cmar.theory.subspace_distance(mixed[0], wrong.row.beta[0]) < 1e-10

    passes = {}
    for name, gamma in {"Appendix B": wrong.row.beta, "mixed": mixed}.items():
        worst = adf_statistic(equilibrium_errors(stack, gamma, wrong.column.beta), 0, "n").max(
            axis=1
        )
        passes[name] = int(np.sum(adf_pvalue(worst, "n") < 0.05))
    assert passes["Appendix B"] < 50 and passes["mixed"] > 90
    passes
