"""Holding the verdicts of the committed notebooks to those of a fresh run."""

from collections.abc import Mapping
from pathlib import Path

from nbformat import NotebookNode

from . import cache
from .claims_table import gather_claims
from .inputs import Inputs
from .pairs import StalePairError, code_cells, read_source, with_committed_outputs


def verdicts(source: Path, *more: Path) -> None:
    """Fail if a verdict in a committed notebook differs from the fresh one."""
    sources, root = (source, *more), source.resolve().parents[1]
    stored = {path.stem: with_committed_outputs(read_source(path), path) for path in sources}
    fresh = cache.current_outputs(sources, Inputs(root), root / "_build" / cache.FOLDER)
    fresh = {n: own for n, own in fresh.items() if _other_data(own) == _other_data(stored[n])}
    before, now = _verdicts({name: stored[name] for name in fresh}), _verdicts(fresh)
    changed = [key for key in before | now if before.get(key) != now.get(key)]
    if changed:
        lines = [
            f"{key[0]}, {key[1]} Committed: {before.get(key, 'absent')}; "
            f"fresh: {now.get(key, 'absent')}."
            for key in changed
        ]
        names = " ".join(dict.fromkeys(chapter for chapter, _ in changed))
        raise StalePairError("\n".join([*lines, f"Run: python -m lsemlib.book execute {names}"]))
    if not now:
        raise ValueError(
            "No verdict was compared: these chapters have none, or their data are missing or not "
            "those of the committed outputs. Name other chapters, or see data/README.md."
        )
    print(f"All {len(now)} verdicts of {len(fresh)} of {len(sources)} chapters are as committed.")


def _other_data(notebook: NotebookNode) -> bool:
    outputs = (output for cell in code_cells(notebook) for output in cell.outputs)
    return any("other_data" in output.get("metadata", {}) for output in outputs)


def _verdicts(notebooks: Mapping[str, NotebookNode]) -> dict[tuple[str, str], str]:
    return {
        (chapter, f"{claim.source}: {claim.statement}"): claim.verdict
        for chapter, claim in gather_claims(notebooks)
    }
