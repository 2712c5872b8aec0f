"""What the API page promises."""

import doctest
import re
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import lsemlib as ls

ROOT = Path(__file__).parents[1]
WITH_EXAMPLES = [
    ls.LSEM, ls.scaling_order, ls.delta_matrix, ls.ease_order, ls.sid, ls.decluster,
    ls.verify.prove_all_dags, ls.consensus_order, ls.lead_order, ls.fit_graph, ls.drainage_tree,
    ls.fit_model,
]  # fmt: skip


@pytest.mark.parametrize("function", WITH_EXAMPLES, ids=lambda function: function.__name__)
def test_its_example_runs(function):
    names = {"ls": ls, "np": np, "pd": pd, "nx": nx}
    example = doctest.DocTestParser().get_doctest(function.__doc__, names, "example", None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed


def test_every_public_name_is_on_the_page():
    page = (ROOT / "chapters/api.md").read_text("utf-8")
    assert set(ls.__all__) <= set(re.findall(r":: lsemlib\.(\w+)", page))


def test_one_class_covers_all_warnings():
    kinds = [getattr(ls, name) for name in ls.__all__ if name.endswith("Warning")]
    assert len(kinds) > 10 and all(issubclass(kind, ls.LsemlibWarning) for kind in kinds)
