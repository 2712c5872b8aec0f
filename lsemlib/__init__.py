"""Causal orders from extreme observations, after Krali (2025). Orders list causes first."""

from .checks import IdenticalColumnsWarning
from .consensus import ancestor_evidence, consensus_order
from .declustering import decluster
from .downloads import DataUnavailableError
from .ease import causal_tail_matrix, ease_order
from .estimators import ScalingEstimates, default_k, delta_matrix, estimate_scalings
from .evaluation import reversed_pairs, sid
from .margins import frechet_margins
from .model import LSEM
from .result import CausalOrder
from .rivals import direct_lingam_order, ica_lingam_order, kluppelberg_krali_order
from .rivers import River, load_danube, load_rhine
from .scaling import scaling_order
from .stability import (
    BootstrapOrder,
    NoTailDependenceWarning,
    bootstrap_order,
    order_over_k,
    warn_if_no_tail_dependence,
)
from .studies import Method, bootstrap_study, grid, paper_settings, simulation_study, variants
from .tables import TableWarning, read_table
from .verify import check_model

__all__ = [
    "BootstrapOrder",
    "CausalOrder",
    "DataUnavailableError",
    "IdenticalColumnsWarning",
    "LSEM",
    "Method",
    "NoTailDependenceWarning",
    "River",
    "ScalingEstimates",
    "TableWarning",
    "ancestor_evidence",
    "bootstrap_order",
    "bootstrap_study",
    "causal_tail_matrix",
    "check_model",
    "consensus_order",
    "decluster",
    "default_k",
    "delta_matrix",
    "direct_lingam_order",
    "ease_order",
    "estimate_scalings",
    "frechet_margins",
    "grid",
    "ica_lingam_order",
    "kluppelberg_krali_order",
    "load_danube",
    "load_rhine",
    "order_over_k",
    "paper_settings",
    "read_table",
    "reversed_pairs",
    "scaling_order",
    "sid",
    "simulation_study",
    "variants",
    "warn_if_no_tail_dependence",
]
