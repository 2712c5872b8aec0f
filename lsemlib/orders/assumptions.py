"""Warnings for data that plainly break what a method's contract assumes."""

import warnings
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from ..samples.checks import Data, LsemlibWarning, Missing, check_data
from ..samples.persistence import PersistenceWarning, warn_if_persistent
from ..samples.prepared import is_for_study
from ..samples.ranks import Observations
from .contract import contract_of
from .correlations import correlations
from .wrong_tail import WrongTailWarning, warn_if_wrong_tail

_OPPOSED = -0.3
_SURE = 6
_ROWS_TO_JUDGE = 500


class NegativeDependenceWarning(LsemlibWarning):
    """One variable falls when another rises, and the method sees only positive effects."""


ASSUMPTIONS = (PersistenceWarning, NegativeDependenceWarning, WrongTailWarning)


def checked_for(
    method: Callable[..., Any], data: Data, missing: Missing = "error", either_sign: bool = False
) -> Observations:
    """Check the data, and warn where they plainly break what the method assumes."""
    observations, contract = check_data(data, missing), contract_of(method)
    if is_for_study(data):
        return observations
    if contract.rows == "independent" and warn_if_persistent(data, observations, stacklevel=4):
        return observations
    if not (contract.negative_effects or either_sign):
        warn_of_opposed(observations.once(_opposed), observations.labels, stacklevel=4)
        warn_if_wrong_tail(observations, stacklevel=4)
    return observations


def warn_of_opposed(opposed: np.ndarray, labels: list[Hashable], stacklevel: int) -> None:
    """Name the marked pairs, in which one variable falls when the other rises."""
    pairs = [(labels[i], labels[j]) for i, j in np.argwhere(opposed) if i < j]
    if pairs:
        warnings.warn(
            f"In {len(pairs)} pair(s), one variable falls when the other rises: "
            f"{', '.join(map(str, pairs[:5]))}{', ...' * (len(pairs) > 5)}. This method sees only "
            "positive effects, so it may miss or reverse these. Negate one variable of each pair.",
            NegativeDependenceWarning,
            stacklevel=stacklevel,
        )


def _opposed(observations: Observations) -> np.ndarray:
    ranks = observations.ranks[:, :: -(-observations.n // _ROWS_TO_JUDGE)]
    matrix = correlations(np.where(ranks > 0, ranks, np.nan))
    if matrix.min() >= _OPPOSED:
        return np.zeros((0, 0), dtype=bool)
    present = (ranks > 0).astype(np.float32)
    return matrix < -np.tanh(_SURE / np.sqrt((present @ present.T - 3).clip(1))).clip(-_OPPOSED)
