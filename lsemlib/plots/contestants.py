"""Telling apart the methods in a study's table, so that no box pools two of them."""

import warnings
from collections.abc import Iterable
from typing import Any

import pandas as pd

_SYMBOLS = {"alpha": "α", "eps": "ε"}


def contestants(study: pd.DataFrame) -> pd.DataFrame:
    """Add the columns ``label`` and ``tick`` to a study, in which parameters follow ``method``.

    The label names the method, with each parameter but k that varies within it. The tick is its k,
    or "" if it has none.
    """
    study = study.reset_index(drop=True)
    parameters = study.loc[:, "method":].drop(columns=["method", "sid"]).map(_text)
    ticks = parameters.pop("k") if "k" in parameters else ""
    labels = study.method.astype(str)
    for name, texts in parameters.items():
        varies = texts.groupby(study.method).transform("nunique") > 1
        labels = labels.mask(varies & (texts != ""), labels + f", {describe({name: ''})}" + texts)
    named = study.assign(label=labels, tick=ticks)
    if (twice := named.duplicated([*study.loc[:, :"method"], "label", "tick"])).any():
        warnings.warn(
            f"{labels[twice].iloc[0]!r} has several scores for one replicate, which share a box. "
            "If these are different methods, give each a name of its own.",
            stacklevel=3,
        )
    return named


def describe(setting: dict[Any, Any]) -> str:
    """Write a setting as "d = 20, α = 2"."""
    return ", ".join(f"{_SYMBOLS.get(name, name)} = {_text(own)}" for name, own in setting.items())


def by_size(ticks: Iterable[str]) -> list[str]:
    """Sort distinct whole numbers that are written as text."""
    return sorted(set(ticks) - {""}, key=lambda tick: (len(tick), tick))


def _text(value: Any) -> str:
    if value is None or isinstance(value, float):
        return "" if pd.isna(value) else f"{value:.10g}"
    return getattr(value, "__name__", str(value))
