"""Exported from nbs/library/06_estimation/04_information.ipynb. Edit the notebook, not this file."""

import numpy as np

from cmar._estimation.information import (
    Block,
    DenseWeights,
    SeparableWeights,
    gradient,
)


def example_blocks(rng):
    """Two blocks, and their Jacobian as (parameter, date, cell)."""
    rows = Block(0, rng.normal(size=(1, 2, 2)), rng.normal(size=(1, 4, 5, 3)))
    columns = Block(1, rng.normal(size=(1, 3, 1)), rng.normal(size=(1, 2, 5, 2)))
    parts = [
        np.einsum("ai,jtb->ijtab", rows.left[0], rows.data[0]),
        np.einsum("bi,jta->ijtab", columns.left[0], columns.data[0]),
    ]
    return [rows, columns], np.concatenate([part.reshape(-1, 5, 6) for part in parts])


def test_the_gradient_is_that_of_the_full_jacobian():
    rng = np.random.default_rng(0)
    (blocks, jacobian), shocks = example_blocks(rng), rng.normal(size=(5, 2, 3))
    expected = np.einsum("ptc,tc->p", jacobian, shocks.reshape(5, 6))
    assert np.allclose(gradient(blocks, shocks.swapaxes(0, 1)[None])[0], expected)


def test_the_separable_information_is_that_of_the_full_jacobian():
    rng = np.random.default_rng(0)
    (blocks, jacobian), row, column = example_blocks(rng), np.eye(2) + 1, np.diag([1.0, 2, 3]) + 1
    expected = np.einsum("ptc,cd,qtd->pq", jacobian, np.kron(row, column), jacobian)
    assert np.allclose(SeparableWeights(row[None], column[None]).information(blocks)[0], expected)


def test_the_dense_information_is_that_of_the_full_jacobian():
    rng = np.random.default_rng(0)
    (blocks, jacobian), matrix = example_blocks(rng), np.cov(rng.normal(size=(6, 20)))
    weights = DenseWeights(matrix.reshape(1, 2, 3, 2, 3))
    expected = np.einsum("ptc,cd,qtd->pq", jacobian, matrix, jacobian)
    assert np.allclose(weights.information(blocks)[0], expected)
    assert np.allclose(weights.information(blocks[::-1])[0], np.roll(expected, 2, (0, 1)))
