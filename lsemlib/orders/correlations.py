"""Correlations of series with gaps, and what is left of them given the other series."""

import numpy as np


def correlations(values: np.ndarray) -> np.ndarray:
    """Correlate the rows of a (d, n) array, each pair where neither is NaN.

    A pair of which one is constant there gets 0.
    """
    present = ~np.isnan(values)
    complete = present.all(axis=0)
    if complete.any() and np.array_equal(complete, present.any(axis=0)):  # all have the same gaps
        x = values.compress(complete, axis=1)
        x -= x.mean(axis=1, keepdims=True)
        products = x @ x.T
        squares = np.broadcast_to(products.diagonal()[:, None], products.shape)
    else:
        x, mask = np.where(present, values, 0), present.astype(float)
        counts, sums = (mask @ mask.T).clip(1), x @ mask.T
        products, squares = x @ x.T - sums * sums.T / counts, (x * x) @ mask.T - sums**2 / counts
    varies = np.minimum(squares, squares.T) > 1e-7
    result = np.where(varies, products / np.sqrt(np.where(varies, squares * squares.T, 1)), 0)
    np.fill_diagonal(result, 1)
    return result


def lagged_correlations(first: np.ndarray, second: np.ndarray, usable: np.ndarray) -> np.ndarray:
    """Correlate d series at two times, as 2d series. Pairs that are not usable get 0."""
    both = np.vstack([first, second])
    np.copyto(both.reshape(2, *first.shape), np.nan, where=np.isnan(first + second))
    return correlations(both) * (np.tile(usable, (2, 2)) | np.eye(len(both), dtype=bool))


def strongest(lagged: np.ndarray) -> np.ndarray:
    """Return each pair's correlation of largest size, at once or with either variable earlier."""
    d = len(lagged) // 2
    three = np.array([lagged[:d, :d], lagged[d:, :d], lagged[:d, d:]])
    lowest, highest = three.min(axis=0), three.max(axis=0)
    return np.where(-lowest > highest, lowest, highest)


def positive_definite(matrix: np.ndarray, ridge: float) -> np.ndarray:
    """Raise negative eigenvalues, which gaps can cause, to 0, and then all by the ridge."""
    eigenvalues, vectors = np.linalg.eigh(matrix)
    return (vectors * (eigenvalues.clip(0) + ridge)) @ vectors.T


def partial_correlations(matrix: np.ndarray, ridge: float) -> np.ndarray:
    """Return each pair's correlation given all the other variables."""
    precision = np.linalg.inv(positive_definite(matrix, ridge))
    scale = np.sqrt(precision.diagonal())
    return -precision / scale / scale[:, None]
