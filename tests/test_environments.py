"""The library on machines that are not the developer's."""

import json
import os
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

import lsemlib as ls

COMMAND = [sys.executable, "-c", "from lsemlib.cli import main; raise SystemExit(main())"]


@pytest.mark.slow
def test_algorithm_1_runs_where_nothing_can_be_cached(tmp_path):
    # Permissions do not stop root, so a file stands in the way of each cache folder.
    package = tmp_path / "lsemlib"
    shutil.copytree(Path(ls.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
    for blocked in (package / "orders/__pycache__", tmp_path / "home"):
        blocked.touch()
    homes = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(tmp_path / "home"))
    code = "import lsemlib as ls; "
    code += "x = ls.LSEM.random(3, 1, rng=0).sample(500, rng=0); "
    code += "print(ls.__file__, ls.scaling_order(ls.prepare(x)).order)"
    printed = subprocess.check_output(
        [sys.executable, "-c", code], cwd=tmp_path, env=os.environ | homes, text=True
    )
    expected = ls.scaling_order(ls.LSEM.random(3, 1, rng=0).sample(500, rng=0)).order
    assert printed == f"{package / '__init__.py'} {expected}\n"


def test_numba_is_loaded_only_once_there_is_work_for_it():
    code = """
import sys, lsemlib as ls
data = ls.LSEM.random(6, 0.4, rng=1).sample(5000, rng=2)
first = ls.scaling_order(data)
assert all(ls.scaling_order(data) == first for _ in range(100))
assert ls.stable_order(data) and "numba" not in sys.modules
assert ls.scaling_order(ls.prepare(data)) == first and "numba" in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_data_can_be_fetched_anywhere_with_the_library_alone(tmp_path, danube):
    code = """
import sys
sys.modules.update(dict.fromkeys(["jupytext", "nbformat", "sphinx", "jinja2", "IPython", "yaml"]))
from lsemlib.book import __main__ as command
command.DATASETS = {"danube": command.DATASETS["danube"]}
command.main()
"""
    run = partial(subprocess.run, cwd=tmp_path, capture_output=True, text=True)
    assert "danube.rda" in run([sys.executable, "-c", code, "data"]).stdout
    assert 'pip install ".[book]"' in run([sys.executable, "-c", code, "students"]).stderr


@pytest.mark.parametrize(("name", "encoding"), [("Łódź", "utf-8"), ("Mühle", "cp1252")])
def test_a_windows_code_page_loses_no_result(tmp_path, name, encoding):
    data = ls.LSEM([[0, 0], [1, 0]], [1, 1], labels=[name, "sea"]).sample(2000, rng=0)
    data.to_csv(tmp_path / "f.csv", index=False)
    run = subprocess.run(
        [*COMMAND, "order", tmp_path / "f.csv", "--method", "ease", "--format", "json"],
        env=os.environ | {"PYTHONIOENCODING": "cp1252"},
        capture_output=True,
        check=True,
    )
    assert json.loads(run.stdout.decode(encoding))["order"] == [name, "sea"]
    assert (b"UTF-8" in run.stderr) == (encoding == "utf-8")
