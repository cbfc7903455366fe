"""Standard errors against finite differences, against gretl, and under changes of units."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import cmar
import oracle
from cmar._estimation.normalize import normalized
from cmar._estimation.restricted import Restriction
from cmar._estimation.search import fit_ml
from cmar._inference.errors.covariance import ParameterCovariance, mean_parameters
from cmar._models.models import estimate_from
from cmar._models.results import CMARResults
from support import denmark, reference

pytestmark = pytest.mark.filterwarnings("ignore:The estimate is explosive")
X = cmar.Process.random((4, 3), (2, 1), rng=3, order=2).simulate(90, rng=0) + 5
EXOG = np.random.default_rng(1).standard_normal((90, 1))
EYE = np.eye(4)


def flat(source, *offsets):
    pairs = [a for pair in source.short_run for a in pair]
    parts = [source.gamma, source.tau, source.theta, source.phi, *pairs, *offsets]
    return np.concatenate([np.asarray(a).ravel() for a in parts])


def agrees(res):
    oracle.agrees(res, ["model"])


def restricted(rows, columns, x=X, **options):
    problem = cmar.CMAR(x, (2, 1), **options)._problem
    fits = fit_ml(problem.sample, (2, 1), (rows, columns), thorough=False)
    return CMARResults(problem, estimate_from(problem, fits, "ml", (rows, columns)))


@pytest.mark.parametrize(
    ("ranks", "options"),
    [
        ((2, 1), {"deterministic": "none", "order": 3}),
        ((2, 1), {"deterministic": "restricted-constant", "order": 2}),
        ((2, 1), {"deterministic": "constant", "exog": EXOG}),
        ((2, 1), {"deterministic": "restricted-trend", "seasons": 2}),
        ((2, 1), {"deterministic": "trend"}),
        ((0, 1), {"deterministic": "restricted-constant"}),
        ((0, 0), {"deterministic": "none", "order": 2}),
        ((0, 0), {"deterministic": "restricted-trend"}),
        ((4, 1), {"deterministic": "restricted-constant"}),
        ((4, 3), {"deterministic": "none"}),
    ],
)
def test_against_finite_differences(ranks, options):
    agrees(cmar.CMAR(X, ranks, **options).fit())


@pytest.mark.parametrize("model", [cmar.CMAR, cmar.MECM])
@pytest.mark.parametrize(("m", "n"), [(3, 2), (3, 1), (1, 3), (1, 1)])
def test_thin_shapes_and_the_mecm(model, m, n):
    agrees(model(X[:, -m:, -n:], (1, 1), 2, "none").fit())


def test_errors_follow_the_normalisation():
    res = cmar.CMAR(X, (2, 1), deterministic="none").fit()
    before, moved = (
        res.standard_errors(kind="model"),
        res.normalize(rows=["row4", "row2"], columns=["col3"]),
    )
    agrees(moved)
    assert moved.standard_errors(kind="model").gamma.isna().all(axis=1).tolist() == [
        False,
        True,
        False,
        True,
    ]
    assert res.standard_errors(kind="model").gamma.equals(before.gamma)


@pytest.mark.parametrize(
    "rows",
    [
        Restriction(span=EYE[:, 1:]),
        Restriction(span=np.array([[1.0, -1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]).T),
        Restriction(contains=np.array([[1.0], [0], [2], [-1]])),
        Restriction(contains=np.array([[1.0], [3], [2], [-1]]), adjustment=EYE[:, 1:]),
        Restriction(contains=np.array([[1.0, 0], [0, 1], [2, 1], [-1, 1]])),
    ],
)
def test_restricted_fits(rows):
    columns = Restriction(adjustment=np.eye(3)[:, 1:])
    agrees(restricted(rows, columns, deterministic="restricted-constant"))


def test_the_summary_names_restrictions_and_marks_what_they_fix():
    rows = Restriction(span=EYE[:, 1:], contains=np.array([[0], [1.0], [0], [-2]]))
    text = " ".join(str(restricted(rows, Restriction(adjustment=np.eye(3)[:, 1:]))).split())
    assert "gamma is zero for row1; gamma contains row2 - 2 row4; phi is zero for col1" in text
    assert "1: row2 - 2 row4 2:" in text and "col1 1.0000 (fixed) 0 (fixed)" in text


@pytest.mark.parametrize("method", ["ml", "projected"])
def test_units_do_not_matter(method):
    rows, columns = np.array([1e-9, 1, 1e9, 5]), np.array([1e6, 1, 1e-6])
    plain, scaled = (
        cmar.CMAR(x, (2, 1), 2).fit(method).conf_int(kind="model")
        for x in (X, X * np.outer(rows, columns))
    )
    assert plain["fixed"].equals(scaled["fixed"])
    assert_allclose(scaled["estimate"] / scaled["se"], plain["estimate"] / plain["se"], atol=5e-3)


def test_huge_levels_cost_no_accuracy():
    near, far = (
        cmar.CMAR(X + c, (2, 1), 1, "restricted-constant").fit().standard_errors(kind="model")
        for c in (0, 1e9)
    )
    assert_allclose(flat(far), flat(near), rtol=1e-3)


def test_with_one_column_both_methods_agree():
    ml, projected = (
        cmar.CMAR(denmark(), (2, 0), 2).fit(m).standard_errors(kind="model")
        for m in ("ml", "projected")
    )
    assert_allclose(flat(projected), flat(ml), rtol=1e-6)


def test_projected_errors_are_those_of_its_estimating_equations():
    """Against dense regressions, taken in turn, that each see the other side's trends alone."""
    res = cmar.CMAR(X, (2, 1), 2, "none").fit("projected")
    p, (build, start) = res.process, oracle.loose(res._estimate)[::-1]
    roots = [np.linalg.inv(np.linalg.cholesky(s)) for s in (p.sigma_row, p.sigma_col)]

    def mean_and_report(vector):
        q = build(vector)[0]
        mean = roots[0] @ q.step(np.stack([X[:-2], X[1:-1]], axis=1)) @ roots[1].T
        return np.concatenate([mean.ravel(), flat(normalized(q, res._estimate.pivots))])

    steps = 1e-5 * np.eye(len(start))
    moves = np.array([mean_and_report(start + h) - mean_and_report(start - h) for h in steps])
    j, report = np.split(moves / 2e-5, [X[2:].size], axis=1)
    seen = [root @ a for root, a in zip(roots, (p.tau, p.phi), strict=True)]
    rows, columns = (np.eye(len(a)) - a @ np.linalg.pinv(a) for a in seen)
    side = np.repeat([0, 1, 0, 1, 0, 1], [8, 3, 8, 3, 16, 9])
    cube, influence = j.reshape(-1, *X[2:].shape), np.zeros_like(j)
    halves = cube[side == 0] @ columns, rows @ cube[side == 1]
    solvers = [np.linalg.pinv(h.reshape(len(h), -1).T, 1e-8) for h in halves]
    for s in (0, 1) * 100:
        influence[side == s] = solvers[s] - solvers[s] @ j[side != s].T @ influence[side != s]
    influence = report.T @ influence
    cells = X[2:].size
    expected = np.linalg.norm(influence, axis=1) * np.sqrt(cells / (cells - 41))
    assert_allclose(
        np.nan_to_num(flat(res.standard_errors(kind="model"))), expected, rtol=1e-6, atol=1e-8
    )
    as_ml = replace(res, _estimate=replace(res._estimate, method="ml"))
    ignoring = np.nan_to_num(flat(as_ml.standard_errors(kind="model")))
    assert not np.allclose(ignoring, expected, rtol=0.05, atol=1e-6)


@pytest.mark.parametrize("case", reference("gretl"), ids=lambda case: case["id"])
def test_holding_tau_fixed_gives_gretls_covariance(case):
    """gretl leaves out the uncertainty in tau, and divides by T less the whole part of k / m."""
    res = cmar.CMAR(denmark(), (1, 0), **case["options"]).fit().normalize(rows=["lrm"])
    fit, errors = res._estimate, ParameterCovariance(res._estimate)
    both = errors.covariance([("gamma", 0, 0), ("tau", 0, 0)])[1:, 1:] / errors.inflation
    found = np.linalg.inv(np.linalg.inv(both)[:3, :3])  # that of gamma, given tau
    found *= res.nobs / (res.nobs - mean_parameters(fit) // 4)
    assert_allclose(found, np.array(case["beta_free_cov"])[:3, :3], rtol=1e-5)
    assert np.all(res.standard_errors(kind="model").gamma.iloc[1:, 0] > np.sqrt(np.diag(found)))


def test_a_model_with_nothing_to_estimate():
    res = cmar.CMAR(X, (0, 0), deterministic="none").fit()
    assert res.bse.gamma.shape == (4, 0) and res.conf_int().empty
    assert "No row relations." in str(res) and "brackets" not in str(res)


def test_an_undetermined_fit_still_has_a_summary():
    res = cmar.CMAR(X, (2, 1)).fit()
    p = res.process
    dead = cmar.Process(p.tau * [1, 0], p.gamma, p.phi, p.theta, (), p.sigma_row, p.sigma_col)
    broken = replace(res, _estimate=replace(res._estimate, process=dead))
    with pytest.raises(ValueError, match="do not determine every parameter"):
        broken.bse
    assert "do not determine every parameter" in str(broken)


def test_a_large_summary_stays_short():
    x = cmar.Process.random((14, 12), (5, 1), rng=0).simulate(150, rng=0)
    text = str(cmar.CMAR(x, (5, 1), 2).fit("projected"))
    assert max(map(len, text.splitlines())) <= 80 and len(text.splitlines()) < 110
    assert "4 of 5 relations" in text and "of 14 lines" in text and "smaller terms" in text


def test_awkward_labels_are_escaped():
    x = cmar.MatrixSeries(X[:, :2, :2], ["<b>R&D</b>", "50%_$"], [2020, 2021])
    res = cmar.CMAR(x, (1, 1), 2).fit()
    assert "<b>" not in res.to_html() and r"50\%\_\$" in res.to_latex()
    assert "[2020]" in str(res) and res.conf_int().loc["theta", 2020, "relation 1"]["fixed"]
