"""Proofs for all positive weights, on all small DAGs."""

import copy
import itertools
import textwrap
import time
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np

from ..model import LSEM
from ..samples.checks import check_count, check_distinct, check_real, positions_of
from . import counterexamples as search
from .counterexamples import Claim, refutation
from .memory import REMEMBERS, state_of
from .report import Report, indented_equations
from .results import RESULTS, EveryFactor, Setting
from .runs import FACTORS, run
from .small_dags import MAX_NODES, Edges, all_dags, all_shapes, model_on
from .symbols import SymbolicModel
from .watch import Undecided

_FIRST_TRIES = {2: 40, 3: 30, 4: 2, 5: 1, 6: 0}
"""Weightings of each graph that a reader's claim meets before a proof is tried."""
_NOT_EXCLUDED = (
    "The certified facts leave room for shares on which the claim fails, "
    "but no weights were found that give them."
)
_FLOATS = """The claim has floating point, or NumPy's integers. What is proved is its
exact meaning, and by rounding or overflow it may still return False."""


class Finding(NamedTuple):
    """How one graph came out: "certificates", "solver", "refuted" or "undecided"."""

    kind: str
    model: LSEM
    remark: str = ""


@dataclass(repr=False)
class Proof(Report):
    """A report whose cases are graphs, each with all positive weights at once."""

    kinds: Counter[tuple[str, str]] = field(default_factory=Counter)
    obstacle: str = ""
    has_floats: bool = False

    def add(self, name: str, claim: Claim, finding: Finding, copies: int) -> None:
        """Count one graph, which stands for `copies` of them."""
        self.checked[name] += copies
        self.kinds[name, finding.kind] += copies
        if finding.kind == "undecided":
            self.undecided += copies
            symbols = indented_equations(SymbolicModel(finding.model))
            reason = textwrap.indent(textwrap.fill(finding.remark, 66), "  ")
            self.obstacle = self.obstacle or f"First undecided: {name} on\n{symbols}\n{reason}"
        elif finding.kind == "refuted":
            self.failed[name] += copies
            if self.model is None:
                self.model = search.simplified(finding.model, claim, finding.model.d)
                self.offence = _offence(name, claim, self.model)
        else:
            self.has_floats |= finding.remark == _FLOATS

    def __repr__(self) -> str:
        return f"{super().__repr__()}\n{self.obstacle or _FLOATS * self.has_floats}".strip()

    def _summary(self, result: str) -> str:
        count, failed = self.checked[result], self.failed[result]
        solver, left = self.kinds[result, "solver"], self.kinds[result, "undecided"]
        if failed or left:
            proved = count - failed - left
            return f"of {count:,} graphs, {proved:,} proved, {failed:,} refuted, {left:,} undecided"
        if not count:
            return "no case to check"
        both = f"\n  {count - solver:,} by certificates and {solver:,} by the solver"
        return (
            f"proved for all weights on {count:,} graphs,{both if solver else ' by certificates'}"
        )


@search.refusing_empty_reports()
def prove_all_dags(
    d: int, *, alpha: int = 2, results: Sequence[str | Claim] | None = None, seconds: float = 300
) -> Report:
    """Prove results for all positive weights, on every well-ordered DAG with d nodes.

    The weights become symbols, as in :class:`SymbolicModel`. A comparison is settled by a
    certificate, which is a numerator with coefficients of one sign, or else by the solver Z3, from
    certified facts about the shares. If both answers remain possible, the claim must hold with
    each. Theorems 1 and 2 and Corollary 2, if given by name, are proved from certificates and
    Lemma D, and so for every a > 1.

    Parameters
    ----------
    d : int
        From 2 to 6.
    alpha : int
        A whole tail index for the paper's results. A claim of your own sets its index itself.
    results : list, optional
        Names as in :func:`~lsemlib.check_model`, all of them by default, or claims of your own as
        in :func:`find_counterexample`.
    seconds : float
        After so long on one claim, the graphs that need the solver stay undecided.

    Returns
    -------
    Report
        Its cases are the graphs of which a result says anything. One with neither a proof nor a
        counterexample is `undecided`, and the report then does not hold.

    Notes
    -----
    A proof rests on FLINT's polynomials, on Z3 and on the model's own formulas. It is about exact
    models, as if no float were rounded and no NumPy integer overflowed, and the report says if
    the claim has either. The claim must depend on the model alone. It is undecided if it rounds,
    hashes or prints a symbol, asks for a type, catches errors, changes a variable that outlasts a
    call, or has floating point and calls what may depend on a dtype. That guards against mistakes,
    and not against chance, files, settings or tampering.

    Examples
    --------
    >>> ls.verify.prove_all_dags(3, results=[lambda model: model.shares[0, 0] > 0]).holds
    True
    """
    from tqdm import tqdm

    if check_real(seconds, "seconds", "Give a positive time.") <= 0:
        raise ValueError(f"seconds={seconds} is out of range. Give a positive time.")
    d, alpha = check_count(d, "d", 2, MAX_NODES), check_count(alpha, "alpha")
    if isinstance(results, str) or not isinstance(results, Iterable | None):
        raise TypeError("results must be a list. Put the name or the claim in square brackets.")
    chosen = list(results or RESULTS)
    positions_of([entry for entry in chosen if not callable(entry)], list(RESULTS), "results")
    if alpha != 2 and any(map(callable, chosen)):
        raise ValueError(
            f"alpha={alpha} cannot reach a claim of your own. Leave it out here, and pass it "
            "inside the claim, to shares_for, squared_scaling, delta or check_model."
        )
    names = [getattr(entry, "__name__", str(entry)) for entry in chosen]
    check_distinct(names, "In results, the name")
    proof = Proof(checked=Counter(dict.fromkeys(names, 0)))
    for name, entry in zip(names, chosen, strict=True):
        claim = entry if callable(entry) else partial(_check, name=name, alpha=alpha)
        # The paper's results do not depend on how the nodes are numbered. A reader's claim may.
        graphs = [(edges, 1) for edges in all_dags(d)] if callable(entry) else list(all_shapes(d))
        deadline, state = time.time() + seconds, state_of(entry)
        for edges, copies in tqdm(graphs, name, leave=False, delay=3, unit="graph"):
            if finding := _settle(claim, d, edges, deadline, own=callable(entry)):
                if finding.kind != "refuted" and state_of(entry) != state:
                    finding = Finding("undecided", finding.model, REMEMBERS)
                proof.add(name, claim, finding, copies)
    return proof


def _check(model: LSEM, name: str, alpha: int) -> Report:
    kind = EveryFactor if isinstance(model, SymbolicModel) else Setting
    return run([kind(model, FACTORS[1:2], alpha=alpha)], [name], Report())


def _settle(claim: Claim, d: int, edges: Edges, deadline: float, own: bool) -> Finding | None:
    """Search briefly, try to prove, and if that fails search on. None means there is no case."""
    control, models = _control(d, edges), search.candidates(d, edges, np.random.default_rng(0))

    def refuting(tried: Iterable[LSEM]) -> Finding | None:
        return next((Finding("refuted", m) for m in tried if refutation(claim, m)), None)

    verdict = search.judge(claim, control)
    first = itertools.islice(models, _FIRST_TRIES[d] if own else 0)
    if found := refuting([control] * (verdict is False) + list(first)):
        return found
    finding = _prove(claim, control, edges, deadline, own)
    if finding.kind == "undecided" and time.time() < deadline:
        return refuting(itertools.islice(models, 40)) or finding
    proved = finding.kind in ("certificates", "solver")
    return None if proved and verdict is None else finding


def _prove(claim: Claim, control: LSEM, edges: Edges, deadline: float, own: bool) -> Finding:
    """Follow every branch. One on which the claim does not hold must be shown to be empty."""
    symbolic = SymbolicModel(control)
    prover = symbolic.prover
    prover.deadline = deadline
    # A reader's claim gets an ordinary model, which runs the same code as it does with numbers.
    model = LSEM(symbolic.edge_weights, symbolic.innovation_weights) if own else symbolic
    remark = ""
    for verdict, watch in prover.branches(claim, model):
        if verdict is not False and not watch.doubt:
            remark = _FLOATS if watch.has_numpy else remark
            continue
        try:
            failing = prover.assumed and not verdict
            weights = prover.solver.weights_for(prover.assumed) if failing else True
        except Undecided as error:
            return Finding("undecided", control, str(error))
        if isinstance(weights, list):
            suspect = model_on(edges, weights[: len(edges)], weights[len(edges) :])
            if refutation(claim, suspect):
                return Finding("refuted", suspect)
        if weights:
            return Finding("undecided", control, watch.doubt or _NOT_EXCLUDED)
    return Finding("solver" if "solver" in vars(prover) else "certificates", control, remark)


def _control(d: int, edges: Edges) -> LSEM:
    """Give a graph weights with no pattern that could make a wrong formula come out right."""
    weights = [Fraction(2 + 3 * i + j, 7) for i, j in edges]
    return model_on(edges, weights, [Fraction(3 + i, 5) for i in range(d)])


def _offence(name: str, claim: Claim, model: LSEM) -> str:
    answer = claim(copy.copy(model))
    plain = f"First failure: {name} in the model\n{indented_equations(model)}"
    note = f"\n{search.ROUNDING}" * (refutation(claim, model) == "rounded")
    return (answer.offence if isinstance(answer, Report) else plain) + note
