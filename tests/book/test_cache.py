"""Which chapters run again. `test_building.py` follows the same through a real build."""

import sys
import time
from dataclasses import asdict
from pathlib import Path

import nbformat
import pytest
import yaml

from lsemlib.book import __main__ as command
from lsemlib.book.evidence.claims import Claim
from lsemlib.book.site import cache, execution, inputs, pairs
from lsemlib.book.site.verdicts import verdicts
from lsemlib.rivers import DATASETS, catalogue
from lsemlib.rivers.downloads import DataFile

ROOT = Path(__file__).parents[2]
HEADER = (ROOT / "chapters/path-weights.md").read_text("utf-8").split("---\n")[1]


def write(root, name, code, front_matter="", prose=""):
    source = root / f"chapters/{name}.md"
    source.parent.mkdir(exist_ok=True)
    source.write_text(f"---\n{HEADER}{front_matter}---\n{prose}\n```{{code-cell}}\n{code}\n```\n")
    return source


def outputs(root):
    sources = pairs.chapter_sources(root / "chapters")
    return cache.current_outputs(sources, inputs.Inputs(root), root / "_build" / cache.FOLDER)


@pytest.fixture
def ran(tmp_path, monkeypatch):
    """Set up a book of two chapters that is up to date, and tell which a rebuild then runs."""
    names, meanwhile = [], lambda: None

    def run_notebooks(notebooks, finished):
        for name in notebooks:
            names.append(name)
            meanwhile()
            finished(name)

    def again(during=lambda: None):
        nonlocal meanwhile
        meanwhile = during
        names.clear()
        outputs(tmp_path)
        return names

    monkeypatch.setattr(cache, "run_notebooks", run_notebooks)
    for copy in ("lsemlib", "installed"):
        (tmp_path / copy / "orders").mkdir(parents=True)
        (tmp_path / copy / "orders/ease.py").write_text("1")
    monkeypatch.setattr(inputs, "LIBRARY", tmp_path / "installed")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(DATASETS, "toy", catalogue.Source(lambda: [tmp_path / "flows"], None))
    (tmp_path / "flows").write_text("1")
    write(tmp_path, "dry", "1")
    write(tmp_path, "wet", "1", "rivers: [toy]\n")
    assert again() == ["dry", "wet"]
    return again


def test_prose_and_the_look_of_a_cell_run_nothing(tmp_path, ran):
    write(tmp_path, "dry", ":tags: [hide-input]\n\n1", prose="New words.")
    assert ran() == []


@pytest.mark.parametrize("code", ["2", ":tags: [skip-execution]\n\n1"])
def test_new_code_runs_its_chapter_alone(tmp_path, ran, code):
    write(tmp_path, "dry", code)
    assert ran() == ["dry"]
    assert len(list((tmp_path / "_build" / cache.FOLDER).iterdir())) == 2


def test_new_data_run_the_chapters_that_load_them(tmp_path, ran):
    (tmp_path / "flows").write_text("2")
    assert ran() == ["wet"]


@pytest.mark.parametrize(
    "path", ["installed/orders/ease.py", "lsemlib/orders/ease.py", "lsemlib/a.csv", "data/mine.csv"]
)
def test_the_library_or_a_file_of_your_own_runs_everything(tmp_path, ran, path):
    (tmp_path / "data").mkdir()
    (tmp_path / path).write_text("changed")
    assert ran() == ["dry", "wet"]


@pytest.mark.parametrize("path", ["lsemlib/orders/ease.py", "flows"])
def test_an_edit_during_a_build_counts_even_if_it_is_undone(tmp_path, ran, path):
    def edit_and_undo():
        for text in "21":
            time.sleep(0.02)  # longer than a tick of the file system's clock
            (tmp_path / path).write_text(text)

    write(tmp_path, "wet", "2", "rivers: [toy]\n")
    assert ran(during=edit_and_undo) == ["wet"]
    assert ran() == ["wet"]
    assert ran() == []


@pytest.mark.skipif(sys.platform == "win32", reason="links need special rights")
def test_a_linked_folder_of_data_is_followed_but_not_in_circles(tmp_path, ran):
    for folder in ("data", "elsewhere"):
        (tmp_path / folder).mkdir()
    (tmp_path / "data/link").symlink_to(tmp_path / "elsewhere")
    (tmp_path / "elsewhere/back").symlink_to(tmp_path / "data")
    for text in "12":
        (tmp_path / "elsewhere/mine.csv").write_text(text)
        assert ran() == ["dry", "wet"]


def test_the_course_materials_run_nothing(tmp_path, ran):
    (tmp_path / "lsemlib/book/course").mkdir(parents=True)
    (tmp_path / "lsemlib/book/course/problems.py").write_text("1")
    assert ran() == []


def test_another_installed_version_runs_everything(tmp_path, ran, monkeypatch):
    folder = tmp_path / "site/something-1.dist-info"
    folder.mkdir(parents=True)
    monkeypatch.syspath_prepend(folder.parent)
    for version in (1, 2):
        (folder / "METADATA").write_text(f"Name: something\nVersion: {version}\n")
        assert ran() == ["dry", "wet"]


def test_data_that_have_gone_leave_no_old_outputs(tmp_path, ran, monkeypatch):
    monkeypatch.delenv("LSEMLIB_REQUIRE_DATA", raising=False)
    monkeypatch.setitem(DATASETS, "toy", catalogue.Source(DataFile("gone", "0").fetch, None))
    assert list(outputs(tmp_path)) == ["dry"]
    monkeypatch.setenv("LSEMLIB_REQUIRE_DATA", "1")
    with pytest.raises(OSError, match="gone is not in"):
        outputs(tmp_path)


def test_a_failure_is_not_kept_and_costs_no_finished_chapter(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(execution, "MAX_KERNELS", 1)
    for name, code in {"a": "1", "b": "1 / 0", "c": "1"}.items():
        write(tmp_path, name, code)
    for started in (["a", "b"], ["b"]):
        with pytest.raises(Exception, match="ZeroDivisionError"):
            outputs(tmp_path)
        lines = capsys.readouterr().err.splitlines()
        assert [line.split()[1] for line in lines if line.startswith("Running")] == started


@pytest.mark.parametrize("longest", [100, 0], ids=["socket files", "no socket files"])
def test_the_kernel_is_this_python_and_warns_of_nothing(monkeypatch, capfd, longest):
    monkeypatch.setattr(execution, "_LONGEST_SOCKET_PATH", longest)
    cell = nbformat.v4.new_code_cell("import sys; print(sys.prefix)")
    execution.run_notebooks({"page": nbformat.v4.new_notebook(cells=[cell])})
    assert cell.outputs[0].text.strip() == sys.prefix
    assert "WARNING" not in capfd.readouterr().err


def test_a_kernel_keeps_the_readers_limit_on_threads(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "977")
    monkeypatch.delenv("RAYON_NUM_THREADS")
    environment = execution._environment(1, "scratch")
    assert environment["OMP_NUM_THREADS"] == "977"
    assert environment["RAYON_NUM_THREADS"] == environment["LOKY_MAX_CPU_COUNT"]


@pytest.mark.slow
def test_a_verdict_that_has_moved_is_named(tmp_path):
    switch = tmp_path / "data/holds"
    switch.parent.mkdir()
    switch.write_text("yes")
    code = "from lsemlib import book\n"
    code += f"book.claim('Lemma 9', 'So.', measured='', rule='', checks=[open(r'{switch}').read()])"
    source = write(tmp_path, "page", code)
    pairs.execute(source)
    verdicts(source)
    switch.write_text("")
    with pytest.raises(pairs.StalePairError, match="So. Committed: reproduced; fresh: not repro"):
        verdicts(source)


def test_verdicts_on_other_data_are_not_compared(tmp_path, monkeypatch):
    def notebook(held, **mark):
        claim = asdict(Claim("Lemma 9", "So.", "", "", held, 1))
        output = nbformat.v4.new_output("display_data", metadata={"claim": claim, **mark})
        return nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("1", outputs=[output])])

    source = write(tmp_path, "page", "1")
    nbformat.write(notebook(1), source.with_suffix(".ipynb"))
    fresh = {"page": notebook(0, other_data=True)}
    monkeypatch.setattr(cache, "current_outputs", lambda *_: fresh)
    with pytest.raises(ValueError, match="No verdict was compared"):
        verdicts(source)


def test_publishing_waits_for_all_that_ci_runs_and_prints_what_it_built():
    jobs = {}
    for workflow in (ROOT / ".github/workflows").iterdir():
        jobs[workflow.name] = yaml.safe_load(workflow.read_text())["jobs"]
    assert jobs.pop("tests.yml")["test"]["steps"][-1]["run"] == ".ci/run"
    publish = jobs["pages.yml"]
    assert publish[publish["publish"]["needs"]]["uses"].endswith("tests.yml")
    steps = " ".join(step.get("run", "") for step in publish["publish"]["steps"])
    assert steps.index("jupyter-book build") < steps.index("pdf") < steps.rindex("jupyter-book")


def test_the_data_command_downloads_every_data_set(monkeypatch):
    fetched = set()
    monkeypatch.setattr(DataFile, "find", lambda _: None)
    monkeypatch.setattr(DataFile, "fetch", lambda file: fetched.add(file))
    monkeypatch.setattr(sys, "argv", ["book", "data"])
    monkeypatch.chdir(ROOT)
    command.main()
    modules = [module for name, module in sys.modules.items() if name.startswith("lsemlib.rivers")]
    files = {x for module in modules for x in vars(module).values() if isinstance(x, DataFile)}
    assert {file for file in files if file.url} <= fetched
    assert len(fetched) == 4 + 19  # the three first rivers, and the further sets
