"""A regression that needs no finite variance: the line with a fifth of the points below it."""

import numpy as np

QUANTILE = 0.2
_LEVERAGE = 0.05
_TILT = 0.15


def quantile_fit(
    predictors: np.ndarray, response: np.ndarray, step: float = 0
) -> tuple[np.ndarray, np.ndarray]:
    """Return the slopes on (n, p) predictors, and their covariance if the errors are independent.

    Any quantile has the same slopes. Shocks that are positive crowd near their floor, so a low
    one pins the line down better than the median does. Readings that are rounded to a `step` can
    tilt it by an amount that no number of rows reduces, and the covariance allows for that.
    """
    design = np.c_[np.ones(len(response)), predictors - np.median(predictors, axis=0)]
    weights = _limiting_leverage(design)
    # An orthonormal basis and a response of size 1 keep heavy tails within the solver's tolerance.
    basis, back = np.linalg.qr(design * weights[:, None])
    rough = basis.T @ (weights * response)
    left = weights * response - basis @ rough
    unit = np.median(np.abs(left)) or 1.0
    coefficients = np.linalg.solve(back, rough + unit * _best_line(basis, left / unit))
    spread = _sparsity(response - design @ coefficients, len(back)) ** 2 * QUANTILE * (1 - QUANTILE)
    spread += len(response) * (_TILT * step) ** 2
    half = np.linalg.solve(basis.T @ design, np.eye(len(back)))
    return coefficients[1:], spread * (half @ half.T)[1:, 1:]


def _best_line(basis: np.ndarray, response: np.ndarray) -> np.ndarray:
    """Minimise the quantile loss, by the dual linear programme.

    In a long table, rows far from a first fit keep their side, which is checked afterwards
    (Portnoy and Koenker, 1997).
    """
    from scipy.optimize import linprog

    n, p = basis.shape
    count = round(4 * (n * p) ** 0.5)
    first = response - basis @ _best_line(basis[::4], response[::4]) if n > 4 * count else response
    places = np.argsort(np.argsort(np.abs(first) / np.linalg.norm(basis, axis=1)))
    near, pull = places < (count if n > 4 * count else n), QUANTILE - (first < 0)
    while True:
        dual = linprog(
            -response[near],
            A_eq=basis[near].T,
            b_eq=-pull[~near] @ basis[~near],
            bounds=(QUANTILE - 1, QUANTILE),
            options={"presolve": False},
        )
        if dual.success:
            crossed = ~near & (pull * (response + basis @ dual.eqlin.marginals) < 0)
            if not crossed.any():
                return -dual.eqlin.marginals
            near |= crossed
        elif near.all():
            raise ValueError(f"A regression failed ({dual.message}). Rescale or trim the columns.")
        else:
            near |= places < 2 * near.sum()


def _limiting_leverage(design: np.ndarray) -> np.ndarray:
    """Weigh the rows so that none decides the fit, or its errors would be far from normal."""
    n, p = design.shape
    weights, limit = np.ones(n), min(max(_LEVERAGE, 4 * p / n), 0.9)
    for _ in range(50):
        leverage = (np.linalg.qr(design * np.sqrt(weights)[:, None])[0] ** 2).sum(axis=1)
        if leverage.max() < 1.2 * limit:
            break
        odds = leverage / (1 - leverage).clip(1e-6)
        weights /= np.maximum(odds * (1 - limit) / limit, 1)
    return weights


def _sparsity(residuals: np.ndarray, fitted: int) -> float:
    """Estimate 1 / density of the errors at the quantile, with Hall and Sheather's bandwidth."""
    from scipy.stats import norm

    free = residuals[np.argsort(np.abs(residuals))[fitted:]]  # the line passes through the others
    z = norm.ppf(QUANTILE)
    width = (1.5 * (1.96 * norm.pdf(z)) ** 2 / (2 * z**2 + 1) / len(residuals)) ** (1 / 3)
    return float(np.ptp(np.quantile(free, [QUANTILE - width, QUANTILE + width])) / (2 * width))
