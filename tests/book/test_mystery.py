import warnings

import networkx as nx
import pandas as pd
import pytest

import lsemlib as ls
from lsemlib.book.course.mystery import score_networks, write_mystery


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    write_mystery(folder := tmp_path_factory.mktemp("project"), 987654)
    return folder


def test_students_get_gaps_and_seasons_but_not_the_truth(project):
    handed_out = [path for path in (project / "student").rglob("*") if path.is_file()]
    assert not any("987654" in p.read_text("utf-8") for p in handed_out if p.suffix == ".md")
    assert not any("truth" in path.name for path in handed_out)
    with warnings.catch_warnings(action="ignore", category=ls.TableWarning):
        flows = ls.read_table(project / "student/stations", missing="keep")
    assert flows.shape[1] == 12 and flows.isna().any().all() and flows.min().min() > 0
    monthly = (flows / flows.mean()).mean(axis=1).groupby(flows.index.month).median()
    assert monthly.max() > 2 * monthly.min()


def test_a_network_is_scored_beside_the_baselines(project, tmp_path):
    truth = pd.read_csv(project / "instructor/truth.csv")
    assert nx.is_arborescence(nx.DiGraph(truth.to_numpy()[:, ::-1].tolist()))
    answer = truth[:8].copy()
    answer.iloc[0] = answer.iloc[0].tolist()[::-1]
    answer.to_csv(file := tmp_path / "network.csv", index=False)
    (sloppy := tmp_path / "sloppy.csv").write_text("cause,effect\nAlder,Oka\n")
    scores, (fault,) = score_networks(project, [sloppy, file])
    assert "Oka" in fault and "sloppy.csv" in fault
    assert scores.loc[str(file), ["right", "f1"]].tolist() == pytest.approx([7, 14 / (8 + 11)])
    assert scores.f1["lead order"] > scores.f1["random order (mean of 10)"]


def test_a_wrong_folder_is_named(project):
    with pytest.raises(FileNotFoundError, match="Name the folder"):
        score_networks(project / "student", [])
