"""The labs' checks, run in this process, and the grader, which starts kernels."""

import json
import re
import sys
import time

import nbformat
import numpy as np
import pandas as pd
import pytest

import lsemlib as ls
from lsemlib.book.__main__ import main
from lsemlib.book.course import grading, hand_in
from lsemlib.book.course.lab import Lab, NotYet
from lsemlib.book.course.lab_notebooks import CONJECTURES, LABS, write_labs
from lsemlib.book.course.lab_tasks import TASKS, draw_inputs
from lsemlib.book.site.execution import run_notebooks

SEED = 987654


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    write_labs(folder := tmp_path_factory.mktemp("problems"), SEED)
    return folder


def read(folder, kind, number):
    return nbformat.read(folder / f"{kind}/lab-{number}.ipynb", 4)


def solve(key):
    """Run the first cell, the solutions and both kinds of check, but no experiment."""
    names, cells = {}, [cell for cell in key.cells if cell.cell_type == "code"]
    with np.printoptions():
        for cell in [cells[0], *(cell for cell in cells if "nbgrader" in cell.metadata)]:
            exec(cell.source, names)
    return names


@pytest.mark.parametrize("number", LABS)
def test_the_solutions_pass_and_the_student_gets_none_of_them(folder, capsys, number):
    solve(key := read(folder, "keys", number))
    assert capsys.readouterr().out.count("Right, on all") == 8
    assert sum(cell.metadata.get("nbgrader", {}).get("points", 0) for cell in key.cells) == 10
    nbformat.validate(lab := read(folder, "labs", number))
    text = "\n".join(cell.source for cell in lab.cells)
    visible, *hidden = re.findall(r"Lab\((\d+)\)", "\n".join(cell.source for cell in key.cells))
    assert re.findall(r"Lab\((\d+)\)", text) == [visible] and visible not in hidden
    assert not re.search(rf"SOLUTION|HIDDEN|{SEED}|\{{\{{|\{{%|:::", text)
    for cell in lab.cells:
        if cell.cell_type == "code" and cell.metadata.get("nbgrader", {}).get("solution"):
            assert "raise NotImplementedError" in cell.source and "return " not in cell.source


def test_each_conjecture_can_be_refuted(tmp_path):
    left = set(CONJECTURES)
    for seed in range(30):
        write_labs(tmp_path, seed)
        for name in left & set(re.findall(r"def (\w+)", str(key := read(tmp_path, "keys", 3)))):
            function = solve(key)[name]
            with pytest.raises(NotYet, match="conjecture holds"):
                Lab(1).check(name, function, ls.LSEM([[0, 1], [0, 0]], [1, 1]))
            with pytest.raises(NotYet, match="must be an LSEM"):
                Lab(1).check(name, function, None)
            left.remove(name)
        if not left:
            break
    assert not left


def answering(answer):
    """Stand for a student's function. The watch on the library is tested apart."""

    def function(*inputs):
        watch = sys.getprofile()
        sys.setprofile(None)
        try:
            return answer(*inputs)
        finally:
            sys.setprofile(watch)

    return function


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", TASKS)
def test_a_slip_gets_its_hint_and_a_pasted_answer_fails(name):
    task, drawn = TASKS[name], draw_inputs(np.random.default_rng(0), 3)
    for hint, wrong in task.slips.items():
        with pytest.raises(NotYet, match=re.escape(hint)):
            Lab(1).check(name, answering(wrong))
    pasted = task.right(*(drawn[parameter] for parameter in task.parameters.split()))
    for answer in [True, False] if isinstance(pasted, bool) else [pasted]:
        with pytest.raises(NotYet):
            Lab(1).check(name, lambda *_, answer=answer: answer)


def shares(C, s):
    squares = (np.linalg.inv(np.eye(len(s)) - C) * s) ** 2
    return squares / squares.sum(axis=1, keepdims=True)


def overwriting(C, s):
    answer = shares(C, s)
    C[:] = 0
    return answer


@pytest.mark.parametrize(
    ("function", "said"),
    [
        (lambda C, s: None, "returns nothing"),
        (lambda C, s: "shares", "neither a number"),
        (lambda C, s: shares(C, s).T, "rows and the columns"),
        (lambda C, s: -shares(C, s), "sign"),
        (lambda C, s: shares(C, s)[0], r"shape \(3,\), and should have \(3, 3\)"),
        (
            lambda C, s: shares(C, s) + np.diag(np.arange(len(s)) == 1),
            r"1 of 9 places, and first at \[1, 1\]",
        ),
        (lambda C, s: ls.LSEM(C, s).shares, "calls lsemlib"),
        (overwriting, "changes its input `C`"),
    ],
)
def test_a_check_says_what_is_wrong(function, said):
    Lab(1).check("shares", shares)
    with pytest.raises(NotYet, match=said):
        Lab(1).check("shares", function)


def test_a_hint_needs_more_than_one_chance_agreement():
    def first_wrong(table):
        return np.nanmin(table, axis=int(len(table) == 3))

    with pytest.raises(NotYet, match="Wrong in"):
        Lab(1).check("column_minima", first_wrong)


def test_the_unknown_days_are_those_of_the_river_that_is_shown():
    order = ls.consensus_order(Lab(5).unknown_days())
    assert ls.reversed_pairs(Lab(5).river(6).graph, order) < 0.2


@pytest.mark.slow
def test_every_experiment_runs(folder):
    keys = {f"lab {number}": read(folder, "keys", number) for number in LABS}
    for key in keys.values():
        key.cells = [cell for cell in key.cells if not cell.source.startswith("lab.check")]
    run_notebooks(keys)
    outputs = [
        own for key in keys.values() for cell in key.cells for own in cell.get("outputs", [])
    ]
    assert not [own.text for own in outputs if own.get("name") == "stderr"]
    assert sum("image/png" in own.get("data", {}) for own in outputs) == 4


def handed_in(folder, path, number, **replacements):
    notebook = read(folder, "keys", number)
    for name, body in replacements.items():
        (cell,) = (cell for cell in notebook.cells if cell.source.startswith(f"def {name}("))
        cell.source = f"def {name}(*inputs):\n    {body}"
    nbformat.write(notebook, path)
    return path


def test_the_command_grades_each_file_and_keeps_earlier_points(
    folder, tmp_path, monkeypatch, capsys
):
    (tmp_path / "photo.ipynb").write_bytes(b"\xff\xd8")
    nbformat.write(nbformat.v4.new_notebook(), tmp_path / "other.ipynb")
    silenced = read(folder, "labs", 1)
    silenced.cells[1].source += "\nlab.check = print"
    nbformat.write(silenced, tmp_path / "blank.ipynb")
    files = [folder / "keys/lab-6.ipynb", tmp_path / "b*.ipynb", tmp_path]
    (earlier := folder / "points-1.csv").write_text("corrected")
    monkeypatch.setattr(sys, "argv", ["book", "grade", *map(str, [folder, *files])])
    main()
    table, printed = pd.read_csv(folder / "points-2.csv"), capsys.readouterr()
    assert table.total.tolist() == [10, 0, 0, 0] and table.lab[:2].tolist() == [6, 1]
    reasons = ["still to be done", "no task", "not a notebook"]
    assert all(map(str.__contains__, table.remarks[1:], reasons))
    assert earlier.read_text() == "corrected"
    assert "task 4" in printed.out and "no sandbox" in printed.err


@pytest.mark.slow
def test_a_hang_or_a_crash_costs_only_its_own_task(folder, tmp_path):
    endless, crash = "while True: print('x' * 1000)", "__import__('os')._exit(1)"
    path = handed_in(folder, tmp_path / "a.ipynb", 2, frechet=endless, angles=crash)
    notebook = nbformat.read(path, 4)  # with no check left, and no experiment that would hang too
    notebook.cells = [c for c in notebook.cells if c.source.startswith(("import", "def"))]
    notebook.cells.append(nbformat.v4.new_code_cell("input()"))
    nbformat.write(notebook, path)
    (row,) = grading.grade(folder, [path], seconds=4).to_numpy().tolist()
    assert row[1:7] == [2, 0, 3, 0, 3, 6]


def cell_with(notebook, start):
    return next(cell for cell in notebook.cells if cell.source.startswith(start))


def without_experiments(notebook):
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    notebook.cells = [notebook.cells[0], cells[0], *(c for c in cells if "nbgrader" in c.metadata)]
    return notebook


@pytest.mark.slow
def test_a_right_answer_earns_its_points_wherever_it_stands(folder, tmp_path):
    odd, new = without_experiments(read(folder, "keys", 4)), nbformat.v4.new_code_cell
    odd.cells[
        1
    ].source = f"from google.colab import drive\n%matplotlib inline\n{odd.cells[1].source}"
    cell_with(odd, "def margins").source = """lab.check("margins", margins)
def margins(days):
    import scipy
    return (-np.log(scipy.stats.rankdata(days, axis=0) / (len(days) + 1))) ** -0.5
lab.check(
    "margins", margins)
exit()"""
    answer = cell_with(odd, "def team_delta")
    odd.cells += [new(answer.source), new("scaling_hat = scaling_hat(np.eye(2), np.ones(2), 1)")]
    answer.source = "def team_delta(*_):\n    raise NotImplementedError"
    pasted = without_experiments(read(folder, "keys", 5))
    pasted.cells[1:1] = without_experiments(read(folder, "keys", 4)).cells[1:]
    broken = without_experiments(read(folder, "keys", 2))
    broken.cells[1].source = f"import no_such_module\n{broken.cells[1].source}"
    cell_with(broken, "def hill").source = "def hill(x, k)\n    return 1"
    for name, notebook in {"a": odd, "b": pasted, "c": broken}.items():
        (tmp_path / f"{name}.ipynb").write_text(json.dumps(notebook))
    table = grading.grade(folder, [tmp_path])
    assert table[["lab", "total"]].to_numpy().tolist() == [[4, 10], [5, 10], [2, 7]]
    assert "also holds the tasks of lab 4" in table.remarks[1]
    assert table.remarks[2].startswith("[hill] `hill` was never defined. SyntaxError")


def test_a_task_that_was_never_reached_earns_nothing(folder, monkeypatch):
    monkeypatch.setattr(hand_in, "_run", lambda steps, *_: steps[0])
    table = grading.grade(folder, [folder / "keys/lab-1.ipynb"])
    assert table.total[0] == 0 and table.remarks[0].count("Not reached") == 4


def test_a_run_that_is_stopped_keeps_its_finished_rows(tmp_path, monkeypatch):
    def row(path, *_):
        while path.stem != "lab-1" and "lab-1" not in (tmp_path / "points-1.csv").read_text():
            time.sleep(0.01)
        if path.stem != "lab-1":
            raise KeyboardInterrupt
        return [path.stem, 1, 3, 2, 2, 3, 10, ""]

    write_labs(tmp_path, SEED)
    monkeypatch.setattr(grading, "_row", row)
    with pytest.raises(KeyboardInterrupt):
        grading.grade(tmp_path, [tmp_path / "keys"], save=True)
    assert pd.read_csv(tmp_path / "points-1.csv").total.tolist() == [10]


@pytest.mark.parametrize("name", ["gone.ipynb", "gone/*.ipynb"])
def test_a_missing_notebook_is_an_error(folder, name):
    with pytest.raises(FileNotFoundError, match="no notebook at"):
        grading.grade(folder, [folder / name])


def test_a_check_writes_nothing_to_stderr(capsys):
    Lab(1).check("shares", lambda C, s: print("careful", file=sys.stderr) or shares(C, s))
    assert not capsys.readouterr().err


def spoilt(folder, number, right, wrong):
    names, cells = {}, without_experiments(read(folder, "keys", number)).cells[1:]
    code = "\n".join(cell.source for cell in cells if not cell.source.startswith("lab.check"))
    assert code.count(right) == 1
    with np.printoptions():
        exec(code.replace(right, wrong), names)
    return names


@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [
        ("plain - (a**2 - 1)", "plain", "`known` empty: You are off by a constant"),
        ("np.sign(factors)", "factors", "`known` empty: A day's term"),
        (
            "top = np.argsort(-R2)[:k]",
            "top = np.argsort(R2)[:k]",
            "not empty: Your terms are right",
        ),
        ("return -(factors**2).sum()", "return -factors.sum()", "not empty: Your sum is right"),
        ("return -(factors**2).sum()", "return (factors**2).sum()", "sign"),
        ("** 2).max(axis=1)", "** 2).max(axis=1) * a**2", "not empty: A day's term"),
        ("return (factors**2).sum() *", "return", "First mend `scaling_hat`. The total mass"),
    ],
)
def test_the_estimator_is_told_which_part_is_wrong(folder, right, wrong, said):
    with pytest.raises(NotYet, match=said):
        Lab(1).check("delta_hat", spoilt(folder, 4, right, wrong)["delta_hat"])


def test_the_last_lab_checks_the_parts_that_were_pasted_but_not_a_namesake(folder):
    right = "cutoff = minima.max() - eps * abs(minima.max())"
    names = spoilt(folder, 6, right, "cutoff = min(minima.max(), (1 + eps) * minima.max())")
    with pytest.raises(NotYet, match="First mend `band`"):
        Lab(1).check("discover", names["discover"])
    names = spoilt(folder, 6, "X = margins(days)", "X = margins(days) ** 0.5")
    names["margins"] = lambda days, plain=names["margins"]: plain(days) ** 2
    Lab(1).check("discover", names["discover"])


def test_a_wrong_folder_is_named(tmp_path):
    with pytest.raises(FileNotFoundError, match="Name the folder"):
        grading.grade(tmp_path, [])
