"""What a method accepts and assumes, declared once, for the studies and the command to read."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, TypeVar

from ..samples.checks import Data, Missing, check_data

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Contract:
    """Used as a decorator, this declares a method.

    Attributes
    ----------
    options : tuple of str
        The keyword arguments that a study or the command may set.
    rows : "independent", "series" or "unknown"
        Whether it takes rows as independent, or needs them dated at a regular step.
    negative_effects : bool
        Whether it can direct an effect that lowers a variable.
    """

    options: tuple[str, ...] = ()
    rows: Literal["independent", "series", "unknown"] = "independent"
    negative_effects: bool = False

    def __call__(self, method: Function) -> Function:
        vars(method)["contract"] = self
        return method


def contract_of(method: Callable[..., Any]) -> Contract:
    """Return a method's contract. Of a user's own function, only the arguments can be known."""
    inner = method
    while isinstance(inner, partial):
        inner = inner.func
    if isinstance(declared := getattr(inner, "contract", None), Contract):
        return declared
    try:
        parameters = list(inspect.signature(method).parameters.values())
    except ValueError:  # a built-in, such as list
        parameters = []
    names = ["k" if own.kind is own.VAR_KEYWORD else own.name for own in parameters]
    return Contract(tuple(names), rows="unknown")


def with_options(method: Callable[..., Any], **offered: Any) -> partial[Any]:
    """Bind those of the offered options that a method accepts."""
    accepted = contract_of(method).options
    return partial(method, **{name: offered[name] for name in offered if name in accepted})


def with_gap_rule(method: Function, data: Data, missing: Missing) -> Function | partial[Any]:
    """Pass on a rule for gaps, unless it is the default. Refuse gaps that a method cannot take."""
    if missing == "error":
        return method
    complete, contract = check_data(data, missing).ranks.all(), contract_of(method)
    if not complete and contract.rows != "unknown" and "missing" not in contract.options:
        raise ValueError(
            "Values are missing, and this method needs complete rows. Pass data.dropna(), or a "
            "method that takes missing='pairwise', such as ease_order."
        )
    return with_options(method, missing=missing)
