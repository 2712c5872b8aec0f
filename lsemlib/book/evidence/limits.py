"""Tails at a finite level, and verdicts on the limits that they approach."""

from collections.abc import Mapping

from ...model import LSEM, Nodes
from ...samples.checks import Seed
from .claims import claim
from .estimates import Estimate

FAR = 1e10
TOLERANCE = 1e-6
_LEAST = 1e-7


def tail_size(model: LSEM, nodes: Nodes, t: float | None = None, *, rng: Seed) -> Estimate:
    """Return t² P(max f_i X_i > t), for Fréchet shocks with the tail index 2.

    By default t is :data:`FAR`, or more for a factor f above 2, since the way left to the limit
    grows as f³ / t.
    """
    if t is None:
        t = FAR * (max(2, *nodes.values()) / 2) ** 3 if isinstance(nodes, Mapping) else FAR
    value, error = model.tail_probability(nodes, t, innovations="frechet", draws=20_000, rng=rng)
    return Estimate(t**2 * value, t**2 * error)


def limit_claim(
    source: str, statement: str, *, scope: str, cases: Mapping[str, tuple[Estimate, float]]
) -> None:
    """Show a verdict on some limits, each with its value at a level of :data:`FAR` or more."""
    limits = "; ".join(f"{name}: {limit:z.4g}" for name, (_, limit) in cases.items())
    miss = max(abs(far.value - limit) for far, limit in cases.values())
    claim(
        source,
        statement,
        scope=scope,
        measured=f"The tails differ from the formula ({limits}) by at most {miss:.0e}, which "
        "includes the last of the way to the limit.",
        rule=f"Computed from the tails at a level of {FAR:.0e} or more, each value is within a "
        f"relative {TOLERANCE:.0e} of the formula (an absolute {_LEAST:.0e} near 0).",
        checks=[
            far.within(limit, max(TOLERANCE * abs(limit), _LEAST)) for far, limit in cases.values()
        ],
    )
