"""The paper's results, checked case by case on concrete models."""

from .report import Report
from .runs import check_all_dags, check_model, check_random_dags, smallest_counterexample

__all__ = [
    "Report",
    "check_all_dags",
    "check_model",
    "check_random_dags",
    "smallest_counterexample",
]
