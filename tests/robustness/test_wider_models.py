"""The wider models against other programs, dense algebra and a general optimiser."""

import pickle
import tracemalloc
from itertools import pairwise

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import minimize
from scipy.stats import multivariate_normal

import cmar
from cmar._estimation.estimate import Form
from cmar._estimation.maximum import maximum_likelihood
from cmar._estimation.refit import refit
from cmar._estimation.restricted import Restriction
from cmar.theory import cointegration_matrix, complement, subspace_distance, unvec, vec
from support import require_data

pytestmark = [
    pytest.mark.filterwarnings("ignore::cmar.ExplosiveWarning"),
    pytest.mark.usefixtures("few_draws"),
]
CASES = ["none", "restricted-constant", "constant", "restricted-trend", "trend"]
SHOCKS = np.random.default_rng(0).standard_normal((220, 2, 3)) * [[2, 1, 1], [1, 1, 3]] + 0.1
X = cmar.datasets.example_process().simulate(120, shocks=SHOCKS)
EXOG = np.cos(np.arange(120.0))[:, None]


def four(x, ranks, **options):
    rank = cmar.theory.total_rank(np.shape(x)[1:], ranks)
    return [
        cmar.CMAR(x, ranks, covariance="scaled", **options).fit(),
        cmar.CMAR(x, ranks, covariance="full", **options).fit(),
        cmar.VECM(x, ranks, **options).fit(),
        cmar.VECM(x, rank=rank, **options).fit(),
    ]


def test_the_application_matches_a_dense_implementation_and_gretl():
    x = cmar.read(require_data("euro-area.csv"))
    fits = four(x.values, (1, 1), order=2)
    assert_allclose([res.llf for res in fits[:2]], [-3401.404, -3392.179], atol=0.001)
    assert_allclose([res.llf for res in fits[2:]], [-3345.5345, -3342.8128], atol=0.0001)
    found = cmar.CMAR(x, (1, 1), 2).fit().test_structure()
    assert_allclose(found.table["statistic"], [40.0, 18.5, 93.3, 5.4], atol=0.051)
    assert list(found.table["df"]) == [2, 11, 43, 5] and not found.weak
    assert not cmar.CMAR(x.values[:, ::-1, ::-1], (1, 1), 2).fit().test_structure(bootstrap=0).weak
    assert found.call == "cmar.VECM(x, ranks=(1, 1), order=2).fit()"
    res = found.preferred.normalize(rows="production", columns="Belgium")
    assert res.gamma.loc["expectations"].item() == pytest.approx(-2.0858, abs=2e-4)
    assert_allclose(res.theta.loc[["Germany", "Austria"]].T, [[0.3102, -1.1296]], atol=2e-4)


@pytest.mark.parametrize("case", CASES)
def test_with_one_column_all_are_the_plain_vecm(case):
    x, options = (
        vec(X)[:, :4, None],
        {"order": 2, "deterministic": case, "seasons": 3, "exog": EXOG},
    )
    plain = cmar.CMAR(x, (2, 0), **options).fit()
    for res in four(x, (2, 0), **options):
        assert res.llf == pytest.approx(plain.llf, abs=1e-6) and res.df_model == plain.df_model
        assert_allclose(res.resid.values, plain.resid.values, atol=1e-3)
        assert_allclose(res.sigma, plain.sigma, atol=1e-3)


@pytest.mark.parametrize(
    ("case", "ranks"), [*zip(CASES, [(1, 2), (1, 1), (0, 2), (1, 0), (2, 3)], strict=True)]
)
def test_likelihoods_nest_and_are_those_of_the_residuals(case, ranks):
    options = {"order": 2, "deterministic": case, "seasons": 4, "exog": EXOG}
    fits = [cmar.CMAR(X, ranks, **options).fit(), *four(X, ranks, **options)]
    assert all(b.llf > a.llf - 1e-7 and b.df_model >= a.df_model for a, b in pairwise(fits))
    for res in fits[1:]:
        density = multivariate_normal(cov=res.sigma.to_numpy()).logpdf(vec(res.resid.values))
        assert density.sum() == pytest.approx(res.llf, abs=1e-5) and res.converged
        assert refit(res._estimate, X[None]).llf[0] == pytest.approx(res.llf, abs=1e-3)
        assert_allclose(pickle.loads(pickle.dumps(res)).resid.values, res.resid.values)


def climbed(likelihood, parts):
    """A general optimiser's maximum, from near the given matrices."""
    edges = np.cumsum([np.size(part) for part in parts])[:-1]

    def loss(v):
        pieces = zip(np.split(v, edges), parts, strict=True)
        return -likelihood(*(piece.reshape(np.shape(part)) for piece, part in pieces))

    start = np.concatenate([np.ravel(part) for part in parts])
    start *= 1 + 0.002 * np.random.default_rng(0).standard_normal(len(start))
    assert loss(start) > loss(np.concatenate([np.ravel(part) for part in parts])) + 1e-4
    return -minimize(loss, start, method="BFGS", options={"gtol": 1e-3}).fun


def gaussian(errors, sigma=None):
    s = errors.T @ errors / len(errors)
    sigma = s if sigma is None else sigma
    misfit = np.trace(np.linalg.solve(sigma, s))
    return -len(errors) / 2 * (np.linalg.slogdet(2 * np.pi * sigma)[1] + misfit)


CHANGES, LEVELS, LAGGED = np.diff(vec(X), axis=0)[1:], vec(X)[1:-1], np.diff(vec(X), axis=0)[:-1]


@pytest.mark.parametrize("covariance", ["scaled", "full"])
def test_a_general_optimiser_cannot_improve_a_wider_cmar(covariance):
    res = cmar.CMAR(X, (1, 1), 2, "restricted-constant", covariance=covariance).fit()
    p, c = res.process, res.process.covariance

    def likelihood(tau, gamma, phi, theta, left, right, mu, *shocks):
        impact = np.kron(np.eye(3) + phi @ theta.T, np.eye(2) + tau @ gamma.T) - np.eye(6)
        errors = CHANGES - (LEVELS + mu) @ impact.T - LAGGED @ np.kron(right, left).T
        root = shocks[0][:, None] * np.kron(shocks[1], shocks[2]) if shocks else None
        return gaussian(errors, root @ root.T if shocks else None)

    mu = np.linalg.pinv(p.impact, 1e-8) @ vec(res.coefficients["constant"])
    parts = [p.tau, p.gamma, p.phi, p.theta, *p.short_run[0], mu]
    if covariance == "scaled":
        parts += [vec(c.deviations), np.linalg.cholesky(c.column), np.linalg.cholesky(c.row)]
    assert climbed(likelihood, parts) == pytest.approx(res.llf, abs=1e-4)


def test_a_general_optimiser_cannot_improve_the_vecm():
    res = cmar.VECM(X, (1, 1), 2, "restricted-constant").fit()

    def likelihood(gamma, theta, mu):
        z = np.hstack([(LEVELS + mu) @ cointegration_matrix(gamma, theta), LAGGED])
        return gaussian(CHANGES - z @ np.linalg.lstsq(z, CHANGES, None)[0])

    p = res.process
    mu = np.linalg.pinv(p.impact, 1e-8) @ vec(res.coefficients["constant"])
    assert climbed(likelihood, [p.gamma, p.theta, mu]) == pytest.approx(res.llf, abs=1e-4)
    assert_allclose(res.gamma_offset.T, p.gamma.T @ unvec(mu, (2, 3)), atol=1e-6)
    assert_allclose(res.theta_offset, unvec(mu, (2, 3)) @ p.theta, atol=1e-6)


def test_a_general_optimiser_cannot_improve_a_vecm_with_passive_rows_and_columns():
    free = cmar.VECM(X, (1, 1), 1, "none").fit()._estimate
    rows, columns = np.eye(2)[:, :1], np.eye(3)[:, :2]
    null = Restriction(adjustment=rows), Restriction(adjustment=columns)
    fit = maximum_likelihood(X, free.exog, free.spec, free.form, null)

    def bases(gamma, theta):
        pairs = (theta, gamma), (complement(theta), gamma), (theta, complement(gamma))
        return [np.kron(*pair) for pair in pairs]

    spaces = np.eye(6), np.kron(np.eye(3), rows), np.kron(columns, np.eye(2))

    def likelihood(gamma, theta, *alphas):
        parts = zip(spaces, alphas, bases(gamma, theta), strict=True)
        impact = sum(space @ alpha @ basis.T for space, alpha, basis in parts)
        return gaussian(np.diff(vec(X), axis=0) - vec(X)[:-1] @ impact.T)

    p = fit.process
    pairs = zip(spaces, bases(p.gamma, p.theta), strict=True)
    alphas = [space.T @ p.impact @ np.linalg.pinv(basis).T for space, basis in pairs]
    assert climbed(likelihood, [p.gamma, p.theta, *alphas]) == pytest.approx(fit.llf, abs=1e-4)
    assert free.df_model - fit.df_model == p.alpha.size - sum(alpha.size for alpha in alphas)


@pytest.mark.parametrize(
    "null",
    [
        Restriction(span=np.eye(4)[:, :3]),
        Restriction(contains=np.array([[1.0], [-1], [0], [0]])),
        Restriction(np.eye(4)[:, :3], np.array([[1.0], [-1], [0], [0]]), np.eye(4)[:, 1:]),
    ],
)
def test_with_one_column_restricted_fits_are_johansens(null):
    x, pair = vec(X)[:, :4, None], (null, Restriction())
    free = cmar.CMAR(x, (2, 0), 2, "restricted-trend").fit()
    given = {"gamma": null.span, "gamma_contains": null.contains, "tau": null.adjustment}
    expected, e = free.test(**given, bootstrap=0).restricted, free._estimate
    for form in (
        Form("C-MAR", "full", (2, 0)),
        Form("VECM", "full", (2, 0)),
        Form("VECM", "full", None, 2),
    ):
        fit = maximum_likelihood(x, e.exog, e.spec, form, pair, [e.process], thorough=False)
        assert fit.llf == pytest.approx(expected.llf, abs=1e-5)
        assert fit.df_model == expected.df_model


def test_units_change_nothing():
    rows, columns = np.array([1e9, 1e-4]), np.array([1.0, 1e-7, 300.0])
    unit, options = np.outer(rows, columns), {"order": 2, "deterministic": "restricted-trend"}
    for a, b in zip(four(X, (1, 2), **options), four(X * unit, (1, 2), **options), strict=True):
        assert b.llf + b.nobs * np.log(unit).sum() == pytest.approx(a.llf, abs=1e-5)
        assert_allclose(b.resid.values / unit, a.resid.values, atol=1e-3)


def test_the_transposed_series_gives_the_transposed_fit():
    for a, b in zip(four(X, (1, 2)), four(X.swapaxes(1, 2), (2, 1)), strict=True):
        assert_allclose(a.process.transpose().impact, b.process.impact, atol=1e-4)


def test_normalising_a_vecm_keeps_the_model():
    x = cmar.datasets.load("example")
    res, plain = cmar.VECM(x, (1, 2)).fit(), cmar.VECM(x, rank=5).fit()
    other = res.normalize(rows="output", columns=["South", "North"])
    assert other.gamma.loc["output"].item() == 1
    assert_allclose(other.process.impact, res.process.impact, atol=1e-12)
    assert subspace_distance(other.beta, cointegration_matrix(res.gamma, res.theta)) < 1e-9
    last = list(plain.beta.index[1:])
    assert_allclose(plain.normalize(last).beta.loc[last], np.eye(5))
    with pytest.raises(ValueError, match="name 5 series"):
        plain.normalize(last[:2])


def test_an_mecm_takes_a_wider_covariance():
    fits = [cmar.MECM(X, (1, 2), 2, covariance=k).fit() for k in ("separable", "scaled", "full")]
    assert fits[0].llf + 20 < fits[1].llf < fits[2].llf < cmar.VECM(X, rank=2, order=2).fit().llf


def test_a_scaled_covariance_fits_more_series_than_dates_in_little_memory():
    spread = np.random.default_rng(0).uniform(0.5, 2, (20, 20))
    shocks = np.random.default_rng(1).standard_normal((300, 20, 20)) * spread
    x = cmar.Process.random((20, 20), (1, 1), rng=0).simulate(200, shocks=shocks)
    tracemalloc.start()
    res = cmar.CMAR(x, (1, 1), covariance="scaled").fit()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    errors = np.log(res.process.covariance.deviations / spread)
    assert peak < 2**28 and res.converged and errors.std() < 1.3 / np.sqrt(2 * 200)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: cmar.CMAR(X[:14], (1, 1), covariance="full"), "needs 16 .* covariance='scaled'"),
        (lambda: cmar.VECM(X[:20], (1, 1), 2), "Too few dates for a VECM of 6 series"),
        (lambda: cmar.CMAR(X, (1, 1), covariance="diagonal"), "one of 'separable', 'scaled'"),
        (lambda: cmar.CMAR(X, (1, 1), covariance="full").fit("projected"), "Use method='ml'"),
        (lambda: cmar.VECM(X), "Give either ranks"),
        (lambda: cmar.VECM(X, 4), "or rank=r"),
        (lambda: cmar.VECM(X, (1, 1), rank=4), "Give either ranks"),
        (lambda: cmar.VECM(X, rank=7), "from 0 to 6"),
        (lambda: cmar.VECM(X, (2, 1)), "Use rank=6"),
        (
            lambda: cmar.VECM(X, (1, 1)).fit(start=cmar.datasets.example_process()),
            r"ranks \(1, 1\)",
        ),
        (lambda: cmar.VECM(X, rank=4).fit().test_structure(), "no row and column relations"),
        (lambda: cmar.CMAR(X, (1, 1)).fit().test_structure(bootstrap=9), "at least 19"),
    ],
)
def test_refusals_name_the_remedy(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_what_a_fit_lacks_names_what_it_has():
    scaled, _, ranks, plain = four(X, (1, 2))
    for res, name, other in [
        (scaled, "sigma_row", "sigma"),
        (ranks, "tau", "alpha"),
        (plain, "gamma", "beta"),
    ]:
        with pytest.raises(AttributeError, match=f"no {name}. Use .{other}"):
            getattr(res, name)


@pytest.mark.filterwarnings("ignore:The projected estimate")
def test_every_fit_of_a_problem_gives_the_same_lines():
    res = cmar.CMAR(X, (1, 2)).fit()
    expected = res.test_structure(bootstrap=0).table["statistic"]
    others = [
        *four(X, (1, 2))[:3],
        res.test(gamma=[1, 0], bootstrap=0).restricted,
        cmar.CMAR(X, (1, 2)).fit("projected"),
    ]
    for other in others:
        assert_allclose(other.test_structure(bootstrap=0).table["statistic"], expected, atol=1e-4)


def test_lines_that_the_sample_is_too_short_for_say_so():
    found = cmar.CMAR(cmar.datasets.load("pwt"), (1, 1)).fit().test_structure()
    assert list(found.table["verdict"])[1:] == 3 * ["untested"]
    assert found.table["pvalue"].notna().sum() == 1 and list(found.fits) == ["separable", "scaled"]
    assert "there are 67" in found.notes["dynamics"] and found.preferred.covariance == "scaled"


def test_relations_that_the_sample_cannot_pin_down_are_called_weak():
    x = cmar.datasets.load("pwt").sel(
        rows=["consumption", "output"], columns=["Belgium", "Germany", "Austria"]
    )
    found = cmar.CMAR(x, (1, 2)).fit().test_structure(bootstrap=0)
    assert found.table.loc["relations", "verdict"] == "untested" and found.weak
    assert "too weakly determined" in found.advice and found.needs_bootstrap


def test_breaks_gaps_and_restricted_regressors_reach_every_model_and_the_call():
    x, z = cmar.datasets.load("example"), np.random.default_rng(0).normal(size=(200, 1)).cumsum(0)
    values = x.values.copy()
    values[90, 0, 1] = np.nan
    x = cmar.MatrixSeries(values, x.rows, x.columns, x.index, missing="keep")
    dates = {"impulses": [x.index[30]], "breaks": [x.index[120]], "missing": "skip"}
    found = cmar.CMAR(x, (1, 1), 2, "restricted-trend", restricted_exog=z, **dates).fit()
    found = found.test_structure(0.5, bootstrap=19)
    for res in found.fits.values():
        errors = vec(np.asarray(res._estimate.residuals))
        density = multivariate_normal(cov=res.sigma.to_numpy()).logpdf(errors)
        assert density.sum() == pytest.approx(res.llf, abs=1e-4)
    again = eval(found.call, {"cmar": cmar, "x": x, "restricted_exog": z})
    assert again.llf == pytest.approx(found.preferred.llf, abs=1e-5)


def test_a_series_that_another_determines_is_refused():
    x = X.copy()
    x[1:, 0, 0] = X[:-1, 1, 1]
    for model in (
        cmar.VECM(x, rank=3),
        cmar.VECM(x, (1, 1), 2),
        cmar.CMAR(x, (1, 1), 2, covariance="full"),
    ):
        with pytest.raises(ValueError, match="so the likelihood has no maximum"):
            model.fit()
