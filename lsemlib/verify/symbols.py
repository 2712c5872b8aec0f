"""A model whose weights are symbols, so that what is true of it is true for all weights."""

import numpy as np

from ..model import LSEM
from .prover import Prover


class SymbolicModel(LSEM):
    """The graph of `model`, with a positive symbol for each edge and innovation weight.

    The symbol ``c01`` weighs the edge 1 -> 0, and ``s0`` the shock of node 0. Nodes are numbered
    by their labels if these are digits, and otherwise by position. A negative edge stays negative.

    Coefficients and shares are ratios of polynomials, with a ``numerator`` and a ``denominator``.
    What depends on a maximum prints as its sign. A comparison gives True or False if a certificate
    or the solver shows that for all weights, and otherwise raises :class:`Undecided`.
    :func:`~lsemlib.check_model` on such a model proves what it checks.
    """

    def __init__(self, model: LSEM) -> None:
        weights = np.sign(model.edge_weights).astype(int).astype(object)
        digits = all(type(label) is int and 0 <= label < 10 for label in model.labels)
        number, gap = model.labels if digits else range(model.d), "_" * (model.d > 10)
        names = [f"c{number[i]}{gap}{number[j]}" for i, j in np.argwhere(weights)]
        self.prover = Prover(names + [f"s{i}" for i in number])
        edges, own = np.split(np.array(self.prover.weights), [len(names)])
        weights[weights != 0] *= edges
        super().__init__(weights, own, labels=model.labels, allow_negative=True)

    def __repr__(self) -> str:
        return super().__repr__().replace("exact", "in symbols")
