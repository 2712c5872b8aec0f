"""Builds of a one-page book with the real configuration."""

import html
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from lsemlib import __version__
from lsemlib.book.site import launch, pairs

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
URL = "https://github.com/OWNER/NAME"


@pytest.fixture
def root(tmp_path, monkeypatch):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/README.md").write_text("# Data\n")
    shutil.copytree(ROOT / "chapters/_static", tmp_path / "chapters/_static")
    (tmp_path / "chapters/references.bib").touch()
    (tmp_path / "_toc.yml").write_text(
        "format: jb-book\nroot: chapters/page\nchapters:\n- file: data/README\n"
    )
    set_address(tmp_path, "")
    monkeypatch.setenv("LSEMLIB_DATA", str(tmp_path))
    monkeypatch.setenv("LSEMLIB_CACHE", str(tmp_path))
    monkeypatch.delenv("LSEMLIB_REQUIRE_DATA", raising=False)
    return tmp_path


def set_address(root, url):
    config = (ROOT / "_config.yml").read_text("utf-8")
    (root / "_config.yml").write_text(f'{config}repository:\n  url: "{url}"\n')


def build(root, code, front_matter="", prose="", options=()):
    model = (ROOT / "chapters/path-weights.md").read_text("utf-8")
    header = model.split("---\n")[1] + front_matter
    source = root / "chapters/page.md"
    cell = f"```{{code-cell}} ipython3\n{code}\n```"
    source.write_text(f"---\n{header}---\n# Page\n\n{cell}\n{prose}")
    notebook = pairs.read_source(source)
    notebook.cells[1].outputs = [nbformat.v4.new_output("stream", text="stored output")]
    nbformat.write(notebook, source.with_suffix(".ipynb"))
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build"]
    run = subprocess.run([*command, "-W", *options, root], capture_output=True, text=True)
    if run.returncode:
        raise RuntimeError(run.stdout + run.stderr)
    (root / "log").write_text(run.stdout + run.stderr)
    return html.unescape((root / "_build/html/chapters/page.html").read_text("utf-8"))


def git(folder, *arguments):
    identity = ["-c", "user.name=Test", "-c", "user.email="]
    return subprocess.check_output(["git", *identity, *arguments], cwd=folder, text=True)


def test_a_failing_cell_fails_the_build(root):
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        build(root, "1 / 0")


def test_a_warning_fails_every_build(root):
    for _ in range(2):
        with pytest.raises(RuntimeError, match="stderr was found"):
            build(root, "import warnings; warnings.warn('careless')", options=["--keep-going"])


def test_prose_makes_its_page_again_and_the_flag_runs_its_code(root):
    def token(page):
        return re.search(r"token (\w{32})", page)[1]

    code = "import uuid; print('token', uuid.uuid4().hex)"
    first = build(root, code)
    log = (root / "log").read_text()
    assert "Running page (1 of 1)" in log
    assert "0 to go" in log
    assert "encryption" not in log

    mended = build(root, code, prose="A mended sentence.")
    assert "A mended sentence." in mended
    assert token(mended) == token(first)
    forced = build(root, code, options=["--all"])
    assert token(forced) != token(first)


def test_a_quoted_number_keeps_its_zeros(root):
    code = "from lsemlib import book; book.glue(x=f'{0.3:.3f}')"
    assert ">0.300<" in build(root, code, prose="It is {glue:text}`x`.")
    assert "It is 0.300." in (root / "_build/html/_sources/chapters/page.ipynb").read_text()


def test_a_build_without_rivers_falls_back_and_offers_a_pdf_that_is_there(root):
    (root / "_build").mkdir()
    (root / "_build/book.pdf").write_text("printed")
    page = build(root, "1 / 0", "rivers: [danube]\n")
    assert "stored output" in page
    assert "river data were not available" in page
    assert "mybinder" not in page
    assert not (root / "_build/notebooks").exists()
    assert (root / "_build/html/book.pdf").read_text() == "printed"
    assert 'href="../book.pdf"' in page
    assert "Apache License" in (root / "_build/html/_static/LICENSE-MathJax.txt").read_text()


@pytest.mark.skipif(sys.platform == "win32", reason="the publishing script needs bash")
def test_the_address_gives_buttons_that_lead_to_a_published_notebook(root):
    set_address(root, f"{URL}.git")
    page = build(root, "1")
    assert "v2/gh/OWNER/NAME/notebooks?urlpath=lab/tree/chapters/page.ipynb" in page
    assert "google.com/github/OWNER/NAME/blob/notebooks/chapters/page.ipynb" in page

    git(root, "init", "--bare", "remote")
    git(root, "init")
    git(root, "remote", "add", "origin", "./remote")
    git(root, "commit", "--allow-empty", "-m", "Start")
    subprocess.run([ROOT / ".ci/publish-notebooks"], cwd=root, check=True)
    assert git(root / "remote", "rev-parse", f"v{__version__}") == git(root, "rev-parse", "HEAD")
    source = f"git+{URL}@v{__version__}"
    assert f"{source}\n" in git(root / "remote", "show", "notebooks:requirements.txt")
    notebook = nbformat.reads(git(root / "remote", "show", "notebooks:chapters/page.ipynb"), 4)
    assert f'pip install --quiet jinja2 "lsemlib[lingam] @ {source}"' in notebook.cells[1].source
    # lsemlib is installed here, so the cell must do nothing.
    assert NotebookClient(notebook).execute().cells[1].outputs == []


def test_a_host_that_the_theme_does_not_know_gets_its_buttons(root):
    set_address(root, "https://codeberg.org/OWNER/NAME")
    page = build(root, "1", "rivers: [danube]\n")  # which needs no kernel
    assert "v2/git/https%3A%2F%2Fcodeberg.org%2FOWNER%2FNAME/notebooks?" in page
    assert 'href="https://codeberg.org/OWNER/NAME"' in page
    assert "fa-github" not in page
    assert "colab.research" not in page


def test_an_address_that_is_no_url_is_refused(root):
    set_address(root, "OWNER/NAME")
    with pytest.raises(ValueError, match="https://HOST/OWNER/NAME"):
        launch.repository_url(root)


def test_a_change_on_one_page_reaches_the_links_on_another(root):
    (root / "data/README.md").write_text("# Data\n\nSee {ref}`part`.\n")
    for title in "Rivers", "Lakes":
        build(root, "1 / 0", "rivers: [danube]\n", prose=f"(part)=\n{title}\n------\n")
        assert f">{title}<" in (root / "_build/html/data/README.html").read_text("utf-8")
