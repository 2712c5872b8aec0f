"""From the command's flags to an ordering method and its bootstrap."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial

from ..orders.consensus import consensus_order
from ..orders.contract import contract_of
from ..orders.ease import ease_order
from ..orders.kluppelberg_krali import kluppelberg_krali_order
from ..orders.knowledge import Knowledge
from ..orders.lead import lead_order
from ..orders.lingam import direct_lingam_order, ica_lingam_order
from ..orders.result import CausalOrder
from ..orders.scaling import scaling_order
from ..samples.checks import check_count

METHODS: dict[str, Callable[..., CausalOrder]] = {
    "scaling": scaling_order,
    "consensus": consensus_order,
    "lead": lead_order,
    "ease": ease_order,
    "kluppelberg-krali": kluppelberg_krali_order,
    "direct-lingam": direct_lingam_order,
    "ica-lingam": ica_lingam_order,
}
_CELLS_FOR_WORKERS = 300_000
_MOST_WORKERS = 4


def takes(name: str, parameter: str) -> bool:
    return parameter in contract_of(METHODS[name]).options


def workers(options: Namespace, cells: int) -> int:
    """Choose how many replicates run at once. Starting a worker pays only on a large table."""
    from joblib import cpu_count

    if options.jobs is None:
        return min(cpu_count(), _MOST_WORKERS) if cells > _CELLS_FOR_WORKERS else 1
    return -1 if options.jobs == -1 else check_count(options.jobs, "--jobs")


def knowledge_of(options: Namespace) -> Knowledge | None:
    pairs = options.before, options.require, options.forbid
    return Knowledge(*pairs) if any(pairs) else None


def configured(name: str, options: Namespace, gaps: bool) -> partial[CausalOrder]:
    """Give a method the flags that it takes, and refuse those that it does not."""
    chosen = {"rng": options.seed} if takes(name, "rng") else {}
    for parameter in ("k", "a", "eps", "both_tails", "lag"):
        if (value := getattr(options, parameter, None)) is not None:
            if not takes(name, parameter):
                flag = parameter.replace("_", "-")
                raise ValueError(f"The method {name} has no --{flag}. Leave it out.")
            chosen[parameter] = value
    if gaps:
        if not takes(name, "missing"):
            raise ValueError(
                f"The method {name} needs complete rows. Use --drop-missing"
                f"{' in place of --pairwise' * options.pairwise}, or a method that allows them, as "
                "--method ease does, or for a dated series --method lead."
            )
        chosen["missing"] = "pairwise"
    if takes(name, "knowledge"):
        chosen["knowledge"] = knowledge_of(options)
    return partial(METHODS[name], **chosen)
