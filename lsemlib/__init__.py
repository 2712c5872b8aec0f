"""Causal orders from extreme observations, after Krali (2025). Orders list causes first."""

from . import _moved
from .declustering import decluster
from .estimators import (
    ScalingEstimates,
    default_k,
    delta_matrix,
    estimate_scalings,
    frechet_margins,
)
from .graphs.drainage import drainage_tree
from .graphs.fit import fit_graph
from .graphs.linear_model import FittedModel, MisfitWarning, fit_model
from .graphs.qtree import qtree
from .graphs.result import CausalGraph
from .model import LSEM
from .orders.assumptions import NegativeDependenceWarning
from .orders.autoregression import var_order
from .orders.consensus import ancestor_evidence, consensus_order
from .orders.ease import causal_tail_matrix, ease_order
from .orders.high_dim_lingam import high_dim_lingam_order
from .orders.kluppelberg_krali import kluppelberg_krali_order
from .orders.knowledge import Knowledge
from .orders.lead import NoLeadWarning, lead_evidence, lead_order
from .orders.lingam import direct_lingam_order, ica_lingam_order, var_lingam_order
from .orders.result import CausalOrder
from .orders.scaling import scaling_order
from .orders.stable import stable_order
from .orders.wrong_tail import WrongTailWarning
from .rivers import (
    Dataset,
    DataUnavailableError,
    River,
    load_danube,
    load_dataset,
    load_delaware,
    load_rhine,
)
from .samples.checks import (
    IdenticalColumnsWarning,
    LsemlibWarning,
    OverlapWarning,
    TiesWarning,
    prepare,
)
from .samples.persistence import PersistenceWarning
from .samples.series import log_returns
from .studies import Method, bootstrap_study, grid, paper_settings, simulation_study, variants
from .studies.confounders import ConfounderTest, confounder_test
from .studies.edge_stability import bootstrap_graph
from .studies.real_data import benchmark
from .studies.scores import edge_scores, reversed_pairs, sid
from .studies.stability import (
    BootstrapOrder,
    NoTailDependenceWarning,
    bootstrap_order,
    order_over_k,
    warn_if_no_tail_dependence,
)
from .studies.tails import tail_dependence, tail_indices
from .tables import TableWarning, read_table
from .verify import check_model

__version__ = "0.4.0"

__all__ = [
    "BootstrapOrder",
    "CausalGraph",
    "CausalOrder",
    "ConfounderTest",
    "DataUnavailableError",
    "Dataset",
    "FittedModel",
    "IdenticalColumnsWarning",
    "Knowledge",
    "LSEM",
    "LsemlibWarning",
    "Method",
    "MisfitWarning",
    "NegativeDependenceWarning",
    "NoLeadWarning",
    "NoTailDependenceWarning",
    "OverlapWarning",
    "PersistenceWarning",
    "River",
    "ScalingEstimates",
    "TableWarning",
    "TiesWarning",
    "WrongTailWarning",
    "ancestor_evidence",
    "benchmark",
    "bootstrap_graph",
    "bootstrap_order",
    "bootstrap_study",
    "causal_tail_matrix",
    "check_model",
    "confounder_test",
    "consensus_order",
    "decluster",
    "default_k",
    "delta_matrix",
    "direct_lingam_order",
    "drainage_tree",
    "ease_order",
    "edge_scores",
    "estimate_scalings",
    "fit_graph",
    "fit_model",
    "frechet_margins",
    "grid",
    "high_dim_lingam_order",
    "ica_lingam_order",
    "kluppelberg_krali_order",
    "lead_evidence",
    "lead_order",
    "load_danube",
    "load_dataset",
    "load_delaware",
    "load_rhine",
    "log_returns",
    "order_over_k",
    "paper_settings",
    "prepare",
    "qtree",
    "read_table",
    "reversed_pairs",
    "scaling_order",
    "sid",
    "simulation_study",
    "stable_order",
    "tail_dependence",
    "tail_indices",
    "var_lingam_order",
    "var_order",
    "variants",
    "warn_if_no_tail_dependence",
]

_moved.install()
__getattr__ = _moved.attributes_of(__name__)
