"""The paper's results and the reader's own claims: checked exactly, refuted, or proved."""

from .counterexamples import find_counterexample
from .proofs import prove_all_dags
from .report import Report
from .runs import check_all_dags, check_model, check_random_dags, smallest_counterexample
from .symbols import SymbolicModel
from .watch import Undecided

__all__ = [
    "Report",
    "SymbolicModel",
    "Undecided",
    "check_all_dags",
    "check_model",
    "check_random_dags",
    "find_counterexample",
    "prove_all_dags",
    "smallest_counterexample",
]
