"""Running a student's cells to their end, and then judging the functions that they defined."""

import ast
import os
import re
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, NamedTuple

from IPython.core.inputtransformer2 import TransformerManager

from ..site.execution import kernel_manager

SECONDS_A_CELL = 30
_RESTARTS = 10
_QUICKLY = {"MPLBACKEND": "agg", "OMP_NUM_THREADS": "1"}
# The visible checks rest, and a function is remembered even if its name is later given to a value.
_BEFORE = f"""import inspect as _inspect, matplotlib.pyplot
from sys import exit, exit as quit
from {__package__}.lab import Lab as _Lab
_check, _Lab.check, _functions = _Lab.check, lambda *_, **__: None, {{}}
get_ipython().events.register("post_execute", lambda: _functions.update(
    {{name: own for name, own in globals().items() if _inspect.isfunction(own)}}))"""
_AFTER = """_Lab.check = _check
globals().update({n: own for n, own in _functions.items() if not callable(globals().get(n))})"""


class Step(NamedTuple):
    code: str
    task: str = ""
    may_define: bool = True


def faults_of(cells: list[str], checks: dict[str, str], seconds: float) -> dict[str, str]:
    """Say of each task what is wrong, if anything. After a hang, start anew without that step."""
    steps = [*(step for cell in cells for step in _statements(cell)), Step(_AFTER)]
    steps += [Step(code, task) for task, code in checks.items()]
    errors: dict[Step, str] = {}
    for _ in range(_RESTARTS + 1):
        if (stuck := _run(steps, errors, seconds)) is None:
            break
        errors[stuck] = f"It ran for more than {seconds:g} seconds, or crashed Python."
        steps = [s for s in steps if s.may_define and s != stuck and not (s.task and s in errors)]
    unreached = "Not reached: too many cells hang."
    faults = {task: errors.get(Step(code, task), unreached) for task, code in checks.items()}
    return {task: _with_cause(fault, errors) for task, fault in faults.items()}


def _statements(cell: str) -> list[Step]:
    """Split a cell, so that an error costs only the statement in which it stands."""
    try:
        body = ast.parse(TransformerManager().transform_cell(cell)).body
    except (SyntaxError, ValueError):
        return [Step(cell)]
    experiments = ast.Expr | ast.For | ast.While
    return [Step(ast.unparse(own), may_define=not isinstance(own, experiments)) for own in body]


def _with_cause(fault: str, errors: dict[Step, str]) -> str:
    """Trace a missing name to the first error in a statement that has it."""
    if missing := re.match(r"NameError: name '(\w+)'", fault):
        for step, error in errors.items():
            if error and error != fault and re.search(rf"\b{missing[1]}\b", step.code):
                return f"`{missing[1]}` was never defined. {error}"
    return fault


def _run(steps: list[Step], errors: dict[Step, str], seconds: float) -> Step | None:
    """Run the steps in a new kernel and folder, and return one that does not end."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        manager = kernel_manager(Path(scratch, "kernel"), blocking=True)
        silent = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        manager.start_kernel(cwd=scratch, env=os.environ | _QUICKLY, **silent)
        client = manager.client()
        try:
            client.start_channels()
            client.wait_for_ready(SECONDS_A_CELL * 4)
            _execute(client, _BEFORE, SECONDS_A_CELL * 4)  # imports may be slow
            for step in steps:
                try:
                    errors[step] = _execute(client, step.code, seconds)
                except TimeoutError:
                    return step
            return None
        finally:
            client.stop_channels()
            manager.shutdown_kernel(now=True)


def _execute(client: Any, code: str, seconds: float) -> str:
    """Run some code, drop what it prints, and return the first line of its error."""
    deadline = time.monotonic() + seconds

    def drop(_: Any) -> None:
        if time.monotonic() > deadline:  # endless output would keep the client from timing out
            raise TimeoutError

    options = {"allow_stdin": False, "stop_on_error": False, "output_hook": drop}
    reply = client.execute_interactive(code, timeout=seconds, **options)["content"]
    if reply["status"] == "ok":
        return ""
    kind, message = reply.get("ename", "Error"), reply.get("evalue", "").partition("\n")[0][:160]
    return message if kind == "NotYet" else f"{kind}: {message}"
