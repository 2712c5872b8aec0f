import re

import nbformat
import networkx as nx
import pandas as pd
import pytest

import lsemlib as ls
from lsemlib.book.course.mystery import write_mystery
from lsemlib.book.course.network_marks import CHANCE, score_networks

pytestmark = pytest.mark.filterwarnings("ignore::lsemlib.TableWarning")


@pytest.mark.slow
def test_the_project_from_its_files_to_its_marks(tmp_path):
    """One test, since each worker would otherwise draw the river anew."""
    write_mystery(project := tmp_path / "project", 2)
    flows = ls.read_table(project / "student/stations", missing="keep")
    check_what_students_get(project, flows)
    check_the_model_report(project / "instructor")
    check_the_marks(project, flows, tmp_path)


def check_what_students_get(project, flows):
    assert not [*project.glob("student/**/*truth*"), *project.glob("student/**/*.ipynb")]
    assert "seed" not in (project / "student/brief.md").read_text("utf-8")
    assert flows.shape[1] == 12 and flows.isna().any().all() and flows.min().min() > 0
    monthly = (flows / flows.median()).median(axis=1).groupby(flows.index.month).median()
    assert monthly.max() > 2 * monthly.min()


def check_the_model_report(instructor):
    cells = nbformat.read(instructor / "model-report.ipynb", 4).cells
    said = "".join(own.get("text", "") for cell in cells for own in cell.get("outputs", []))
    guide = (instructor / "marking.md").read_text("utf-8")
    planted = re.findall(r"January (\d+) on, the readings of \*\*(\w+)", guide)
    assert len(planted) == 2 and str({gauge: int(year) for year, gauge in planted}) in said
    unmended, mended = map(int, re.findall(r"(\d+) of 11 edges right", said))
    assert unmended <= 5 and mended >= 10


def check_the_marks(project, flows, folder):
    truth = pd.read_csv(project / "instructor/truth.csv")
    assert nx.is_arborescence(nx.DiGraph(truth.to_numpy()[:, ::-1].tolist()))
    (outlet,), text = set(truth.effect) - set(truth.cause), truth.to_csv(index=False)
    turned = truth[:8].copy()
    turned.iloc[0] = turned.iloc[0].tolist()[::-1]
    tree = ls.drainage_tree(flows, missing="pairwise")
    files = {
        "capitals": text.upper(),
        "title": "Our network, from source to sea\n\n" + truth.iloc[:, ::-1].to_csv(index=False),
        "outlet": f"{text}{outlet},\n{outlet}\n{outlet},none\n",
        "misspelt": text.replace(f"\n{truth.cause[0]},", "\nOka,"),
        "turned": turned.to_csv(index=False),
        "library": tree.edges.to_csv(),
        "header": "cause,effect\n",
        "empty": "",
        "order": ",".join(truth.cause),
    }
    for name, content in files.items():
        (folder / name).write_text(content)
    scores, (fault,) = score_networks(project, [folder / name for name in files])
    scores = scores.rename({str(folder / name): name for name in files})
    assert "order has the row" in fault
    assert scores.marks[["capitals", "title", "outlet"]].eq(20).all()
    assert scores.marks[["header", "empty", CHANCE]].eq(0).all()
    assert scores.right["drainage tree":].max() <= 5 and "mean flow" in scores.index
    assert scores.f1[["misspelt", "turned"]].tolist() == pytest.approx([10 / 11, 14 / (8 + 11)])
    assert "Oka" in scores.remarks["misspelt"] and scores.precision["header"] == 0
    assert scores.f1["library"] == scores.f1["drainage tree"]
    chance = scores.f1[CHANCE]
    assert scores.marks["turned"] == round(20 * (14 / 19 - chance) / (1 - chance))


def test_a_wrong_folder_is_named(tmp_path):
    with pytest.raises(FileNotFoundError, match="Name the folder"):
        score_networks(tmp_path, [])
