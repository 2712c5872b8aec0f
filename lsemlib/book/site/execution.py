"""Running chapters side by side, each in a kernel of its own."""

import asyncio
import math
import os
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path
from typing import Any, Literal

from joblib import cpu_count
from nbformat import NotebookNode

MAX_KERNELS = 4  # each may hold a gigabyte of simulated days
_LONGEST_SOCKET_PATH = 100
# A short chapter spends a third of its time collecting garbage, on importing and on exit.
_COLLECT_LESS = (
    "import atexit, gc; gc.set_threshold(100_000); atexit.register(gc.freeze); del atexit, gc"
)


def run_notebooks(
    notebooks: Mapping[str, NotebookNode],
    finished: Callable[[str], None] = lambda _: None,
    purpose: Literal["pages", "notebooks"] = "pages",
    folder: Path | None = None,
) -> None:
    """Fill named notebooks with their outputs, or raise the error of a cell.

    ``finished(name)`` is called for each that succeeds, even if another then fails. Figures
    get a bitmap beside their drawing only if the `purpose` is to store the notebooks.
    """
    from nbclient import NotebookClient

    def urgency(name: str) -> float:
        code = "".join(cell.source for cell in notebooks[name].cells if cell.cell_type == "code")
        if "book.once" in code:  # the paper computes what the others would only wait for
            return math.inf if name == "the-paper" else 0.5
        return code.count("n_jobs")

    def run(number: int, name: str) -> None:
        if failed.is_set():
            return
        _say(f"Running {name} ({number} of {len(notebooks)})")
        start, manager = time.perf_counter(), kernel_manager(Path(scratch, str(number)))
        client = NotebookClient(
            notebooks[name],
            manager,
            resources={"metadata": {"path": folder}},
            record_timing=False,
            coalesce_streams=True,
            extra_arguments=[f"--InteractiveShellApp.code_to_run={_COLLECT_LESS}"],
        )
        try:
            # ZeroMQ cannot use Windows' own kind of loop, and nbclient would leave its loop open.
            with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
                runner.run(client.async_execute(env=environment, cleanup_kc=True))
        except Exception as error:
            failed.set()
            error.add_note(f"This happened in the chapter {name}.")
            raise
        finished(name)
        left.remove(name)
        _say(f"Ran {name} in {time.perf_counter() - start:.0f} s; {len(left)} to go")

    kernels = max(min(cpu_count(), len(notebooks), MAX_KERNELS), 1)
    # Chapters with parallel studies take longest, so they must not start last.
    left, failed = sorted(notebooks, key=urgency, reverse=True), threading.Event()
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(kernels) as pool:
        environment = _environment(kernels, scratch) | {"LSEMLIB_BUILDING": purpose}
        try:
            for future in as_completed([pool.submit(run, *job) for job in enumerate(left[:], 1)]):
                future.result()
        finally:
            failed.set()  # after Ctrl-C, too, no further chapter starts


def _say(message: str) -> None:
    sys.stderr.write(f"{message}\n")  # in one piece, since threads share the stream


def _environment(kernels: int, scratch: str) -> dict[str, str]:
    cores = str(cpu_count() // kernels)
    unless_set = {"OMP_NUM_THREADS": cores, "RAYON_NUM_THREADS": cores}
    environment = unless_set | os.environ | {"LOKY_MAX_CPU_COUNT": cores}
    if environment.pop("PYTHONDONTWRITEBYTECODE", None):
        # Each kernel would spend seconds on compiling the same imports. Let them share a folder.
        environment["PYTHONPYCACHEPREFIX"] = scratch
    # glibc would hand each freed sample back to the system, and fetch the next one page by page.
    keep_memory = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**28)}
    return keep_memory | environment | {"LSEMLIB_BUILD_SCRATCH": scratch}


def kernel_manager(socket: Path, *, blocking: bool = False) -> Any:
    """Set up a kernel of this very Python, whose messages no other user can read."""
    import zmq
    from jupyter_client import AsyncKernelManager, KernelManager
    from jupyter_client.kernelspec import KernelSpecManager

    kind = KernelManager if blocking else AsyncKernelManager
    manager = kind(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    if sys.platform != "win32" and len(bytes(socket)) < _LONGEST_SOCKET_PATH:
        manager.transport, manager.ip = "ipc", str(socket)
    elif zmq.has("curve") and manager.has_trait("transport_encryption"):
        manager.transport_encryption = "auto"
    return manager
