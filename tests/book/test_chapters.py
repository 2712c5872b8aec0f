import re
import warnings
from functools import partial
from pathlib import Path

import nbformat
import pytest
import yaml
from nbclient import NotebookClient

from lsemlib.book import outputs
from lsemlib.book.contests import views
from lsemlib.book.site import launch, pairs
from lsemlib.book.site.folders import write_notebooks, write_student_notebooks
from lsemlib.book.site.plain import stored_book
from lsemlib.rivers import rhine

CHAPTERS = Path(__file__).parents[2] / "chapters"
SOURCES = pairs.chapter_sources(CHAPTERS)
LECTURES = [source for source in SOURCES if source.stem not in ("index", "the-paper")]
URL = launch.repository_url(CHAPTERS.parent)
each_chapter = pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.stem)


def cells(notebook):
    return [(cell.cell_type, cell.source, cell.metadata) for cell in notebook.cells]


@pytest.fixture(scope="module")
def student_folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("students")
    write_student_notebooks(CHAPTERS, folder)
    return folder


@each_chapter
def test_the_paired_notebook_is_current_and_executed(source):
    stored = nbformat.read(source.with_suffix(".ipynb"), 4)
    assert cells(stored) == cells(pairs.read_source(source)), "run python -m lsemlib.book execute"
    assert all(cell.execution_count for cell in pairs.code_cells(stored))


@pytest.mark.parametrize("source", LECTURES, ids=lambda source: source.stem)
def test_a_chapter_has_aims_take_aways_and_solved_exercises(source):
    text = source.read_text("utf-8")
    assert "What you will learn" in text
    assert "## Take-aways" in text
    assert text.count("{exercise}") == text.count("{solution-start}") >= 4


@each_chapter
def test_a_chapter_on_the_rhine_says_when_it_has_other_records(source):
    on_rhine = "rhine" in pairs.read_source(source).metadata.get("rivers", [])
    assert ("book.note_on_rhine()" in source.read_text("utf-8")) == on_rhine


@pytest.mark.parametrize("file", [rhine.RHINE_FULL, rhine.RHINE_EXTRACT], ids=["full", "extract"])
def test_only_the_full_rhine_gets_the_note(monkeypatch, file):
    shown = []
    monkeypatch.setattr(outputs, "rhine_files", lambda: [Path(file.name)])
    monkeypatch.setattr(outputs, "publish", lambda *output: shown.append(output))
    with warnings.catch_warnings():
        outputs.note_on_rhine()
    assert ("go by the output" in str(shown)) == (file is rhine.RHINE_FULL)


@each_chapter
def test_student_notebooks_have_no_markup_and_no_solutions(source, student_folder):
    notebook = nbformat.read(next(student_folder.glob(f"??-{source.stem}.ipynb")), 4)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert not re.findall(r"\{[a-z:]+\}`|^:::|^```\{|^:\w+:", prose, re.M)
    text = source.read_text("utf-8")
    solution = re.compile(r"\{solution-start\}.*?\{solution-end\}", re.S)
    kept = solution.sub("", text).count("{code-cell}")
    assert len(pairs.code_cells(notebook)) == kept + len(solution.findall(text)) + bool(URL)
    assert "**Solution" not in prose
    assert all((student_folder / link).exists() for link in re.findall(r"[\w-]+\.ipynb", prose))
    assert "lsemlib" in notebook.cells[0].source


@pytest.mark.slow
def test_a_student_notebook_runs_alone(student_folder, tmp_path):
    notebook = nbformat.read(student_folder / "07-theorem-2.ipynb", 4)
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    assert "Theorem 2: reproduced" in nbformat.writes(notebook)


def test_a_readers_notebooks_have_outputs_and_are_never_overwritten(tmp_path):
    write_notebooks(CHAPTERS, tmp_path)
    changed, lost = tmp_path / "00-the-paper.ipynb", tmp_path / "07-theorem-2.ipynb"
    cells = nbformat.read(changed, 4).cells
    assert sum("image/png" in o.get("data", {}) for c in cells for o in c.get("outputs", [])) == 12
    assert not re.search(r"```\{|\{(doc|glue:text)\}`", "".join(cell.source for cell in cells))
    changed.write_text("my work")
    lost.unlink()
    report = write_notebooks(CHAPTERS, tmp_path)
    assert changed.read_text() == "my work"
    assert "Solution" in lost.read_text("utf-8")
    assert re.findall(r"[\w-]+\.ipynb", report) == [changed.name]
    with pytest.raises(FileExistsError, match="the book's own source"):
        write_notebooks(CHAPTERS, CHAPTERS)


def test_student_notebooks_never_overwrite_work(student_folder):
    with pytest.raises(FileExistsError):
        write_student_notebooks(CHAPTERS, student_folder)


def test_the_stored_notebooks_are_small_and_have_figures_that_any_viewer_shows():
    stored = [source.with_suffix(".ipynb") for source in SOURCES]
    assert sum(path.stat().st_size for path in stored) < 15e6
    cells = [cell for path in stored for cell in pairs.code_cells(nbformat.read(path, 4))]
    shown = [output.get("data", {}) for cell in cells for output in cell.outputs]
    drawn = [forms for forms in shown if "image/svg+xml" in forms]
    assert len(drawn) > len(SOURCES) and all("image/png" in forms for forms in drawn)


def test_the_figure_of_the_readme_comes_from_the_book():
    images = {pairs.readme_figure(nbformat.read(s.with_suffix(".ipynb"), 4)) for s in SOURCES}
    assert images == {b"", (CHAPTERS / "_static/readme.svg").read_bytes()}


def test_the_readme_has_the_headline_of_the_book():
    assert views.headline() in (CHAPTERS.parent / "README.md").read_text("utf-8")


def test_the_readme_counts_the_claims_that_reproduce():
    tally = re.search("<b>(.*?)</b>", stored_book(CHAPTERS).claims_html("tally", ""))[1]
    assert tally in (CHAPTERS.parent / "README.md").read_text("utf-8")


def test_the_headline_names_the_best_published_rival():
    means = views.percentages(views.stored_test_scores()).mean(axis=1)
    not_published = ["Lead", "Consensus on changes", "Autocorrelation"]
    assert means.drop(not_published).idxmin() == "VAR"


def test_a_plain_notebook_keeps_formulas_and_code_and_refuses_what_it_does_not_know():
    plain = partial(stored_book(CHAPTERS).plain_text, "scalings")
    assert plain("```{math}\n:label: x\na^2\n```") == "$$\na^2\n$$"
    assert plain(":::{code-block} python\n(a)=\n:::\nThen.") == "```python\n(a)=\n```\n\nThen."
    with pytest.raises(ValueError, match="directive {figure}"):
        plain("```{figure} map.png\n```")


def test_a_chapter_is_cited_by_its_number():
    parts = yaml.safe_load((CHAPTERS.parent / "_toc.yml").read_text())["parts"]
    names = [Path(own["file"]).name for p in parts if p.get("numbered") for own in p["chapters"]]
    text = "".join(page.read_text("utf-8") for page in CHAPTERS.glob("*.md"))
    cited = set(re.findall(r"\{doc\}`Chapter (\d+) <(.+?)>`", text))
    assert len(cited) > 20 and cited <= {(str(n), name) for n, name in enumerate(names, 1)}


def test_the_right_choice_of_a_prediction_has_no_favourite_place():
    text = "".join(source.read_text("utf-8") for source in SOURCES)
    choices = re.findall(r"\{dropdown\} .*\n\*\*(Right|Not so)", text)
    right = [choices[place::3].count("Right") for place in range(3)]
    assert sum(right) == len(choices) / 3 and max(right) - min(right) <= 2
