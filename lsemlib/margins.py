"""What the methods take from the ranks of the data."""

import numpy as np
import pandas as pd

from .checks import Data, Observations, as_frame, check_data


def frechet_margins(data: Data) -> pd.DataFrame:
    """Move every column to standard Fréchet(2) margins through its ranks, equation (C.10).

    Tied values all take the highest rank.
    """
    frame = as_frame(data)
    margins = np.sqrt(squared_frechet(check_data(frame)))
    return pd.DataFrame(margins.T, index=frame.index, columns=frame.columns)


def squared_frechet(observations: Observations) -> np.ndarray:
    """Return the squares of the Fréchet(2) margins, one variable a row."""
    return squared_quantiles(observations.n).take(observations.ranks)


def squared_quantiles(n: int) -> np.ndarray:
    """Return the squared Fréchet(2) value of each rank from 1 to n, indexed by that rank."""
    return np.append(0.0, -1 / np.log(np.arange(1, n + 1) / (n + 1)))


def columns_by_content(ranks: np.ndarray) -> list[int]:
    """Sort the variables of a (d, n) array of ranks by their content alone.

    This is the last resort for a tie. Position or name would not do: simulated nodes and river
    stations are numbered along the true order. The order of the rows matters only between
    variables that the first, symmetric key cannot tell apart.
    """
    row_totals = ranks.sum(axis=0, dtype=np.int64)
    keys = [(np.sort(own.astype(float) ** 2 * row_totals).sum(), own.tobytes()) for own in ranks]
    return sorted(range(len(ranks)), key=keys.__getitem__)
