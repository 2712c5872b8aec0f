import itertools

import networkx as nx
import numpy as np
import pytest
from scipy.stats import rankdata

import lsemlib as ls
from lsemlib.orders.consensus import votes_from
from lsemlib.orders.votes import order_by_votes


def test_evidence_follows_its_definition():
    data = ls.LSEM.random(3, 0.8, rng=0).sample(200, rng=1)
    u = rankdata(data, axis=0) / 201
    weights = np.maximum(-np.log(1 - u) + np.log(41 / 201), 0)
    forward = np.average(np.log(u[:, 1]), weights=weights[:, 0])
    backward = np.average(np.log(u[:, 0]), weights=weights[:, 1])
    expected = (forward - backward) / abs(forward + backward)
    assert ls.ancestor_evidence(data, k=40).loc[0, 1] == pytest.approx(expected)


@pytest.mark.parametrize("seed", range(12))
def test_no_single_move_improves_the_order_and_shuffling_changes_nothing(seed):
    rng = np.random.default_rng(seed)
    data = ls.LSEM.random(8, 0.4, rng=rng).sample(150, rng=rng).round(seed % 3)
    order, votes = ls.consensus_order(data).order, ls.ancestor_evidence(data).to_numpy() ** 3

    def agreement(order):
        return sum(votes[i, j] for i, j in itertools.combinations(order, 2))

    for source, target in itertools.permutations(range(8), 2):
        moved = order.copy()
        moved.insert(target, moved.pop(source))
        assert agreement(moved) <= agreement(order) + 1e-10
    shuffled = np.sqrt(data.iloc[rng.permutation(150), rng.permutation(8)])
    assert ls.consensus_order(shuffled).order == order


def test_a_large_sample_gives_a_valid_order():
    model = ls.LSEM.random(6, 0.5, rng=0)
    assert ls.sid(model.graph, ls.consensus_order(model.sample(50_000, rng=0))) == 0


def test_the_explanation_sums_the_votes_over_those_not_yet_placed():
    data = ls.LSEM.random(4, 0.8, rng=0).sample(300, rng=1).add_prefix("x")
    result, votes = ls.consensus_order(data), np.arctanh(ls.ancestor_evidence(data)) ** 3
    for step, rows in result.explain().groupby("step"):
        rest = result.order[step - 1 :]
        assert rows.variable.tolist() == rest
        assert rows.score.tolist() == pytest.approx(votes.loc[rest, rest].sum(axis=1).tolist())


def limiting_evidence(model):
    """G tends to minus the share of i's floods whose shock does not reach j."""
    shares = model.shares.astype(float)
    g = -shares @ (shares == 0).T
    return (g - g.T) / np.abs(g + g.T).clip(1e-300)


def test_in_the_limit_unrelated_pairs_cannot_outvote_a_related_one():
    edges = [("q", "i", 0.2), ("q", "j", 30), ("i", "j", 1), ("q", "k1", 4), ("q", "k2", 4)]
    trap = nx.DiGraph()
    trap.add_weighted_edges_from(edges)
    models = [ls.LSEM.from_graph(trap), *(ls.LSEM.random(9, 0.4, rng=s) for s in range(100))]

    def score(model, vote):
        evidence = limiting_evidence(model)
        order = order_by_votes(vote(evidence), np.zeros(evidence.shape, dtype=bool))
        return ls.sid(model.graph, [model.labels[node] for node in order])

    assert score(models[0], lambda evidence: evidence**3) > 0
    assert not any(score(model, votes_from) for model in models)
