"""A result is numbered by its label, so that ``lemma-c`` is Lemma C, as in the paper."""

from typing import Any


def results_in(environment: Any) -> dict[str, Any]:
    """Return sphinx-proof's own list of results. If it renames that, the build must fail."""
    return environment.proof_list


def number_of(label: str) -> str:
    return label.rpartition("-")[2].upper()


def names_a_numbered_figure(label: str) -> bool:
    """Tell ``figure-2``, which is the paper's Figure 2, from ``fig-map``, which is counted."""
    return label.startswith("figure-")


def name_of(label: str) -> str:
    return f"{label.partition('-')[0].capitalize()} {number_of(label)}"
