"""The forms in which the benchmark hands a real table to a method, and its stored part."""

from pathlib import Path

import pandas as pd

from ...declustering import decluster
from ...rivers import DATASETS
from ...samples.checks import check_data
from ...samples.ranks import exponential_scale
from ...samples.time_steps import in_time_order, shifted
from ..evidence.estimates import Estimate

RIVALS = Path(__file__).with_name("rivals.csv")
"""Written by ``benchmarks/rivals.py``. It lies here so that a notebook finds it from any folder."""
HELD_OUT = RIVALS.with_name("held_out.csv")
"""Written by ``benchmarks/held_out.py``."""
NINE_RIVERS = list(DATASETS)[:9]
"""The rivers that we had before us when we designed our methods."""
_LONGEST_BRIDGE = 30


def percentages(scores: pd.DataFrame, score: str = "reversed") -> pd.DataFrame:
    """Lay out a benchmark with a row for each method and a column for each data set."""
    return 100 * scores.pivot_table(score, "method", "dataset", sort=False)


def stored_test_scores() -> pd.DataFrame:
    """Return every method's scores on the test rivers, and the record of the firm edges."""
    return pd.read_csv(HELD_OUT)


def headline() -> str:
    """Say what the test rivers show, in the words that the README and two pages share."""
    scores = stored_test_scores()
    order, tree = (percentages(scores, name).T.apply(Estimate.mean) for name in ("reversed", "f1"))
    over_k = [own.value for method, own in order.items() if str(method).startswith("Algorithm 1")]
    return (
        "On five test rivers, whose networks are model-labelled and of which four give depths and "
        f"not flows, the paper's algorithm puts {order['Algorithm 1']:.0f}% of the upstream-"
        "downstream pairs the wrong way round, where a coin has 50%. That is with one row for each "
        "flood, and our default number k of extremes, which is n to the power 0.7. For powers from "
        f"0.5 to 0.8 it is {min(over_k):.0f}% to {max(over_k):.0f}%. Of the methods that use the "
        "dates, a vector autoregression has "
        f"{order['VAR']:.0f}% and our lead order {order['Lead']:.0f}%. Our tree finds the edges "
        f"with an F1 score of {tree['Drainage tree']:.0f}%. Where the flows are known, simply "
        "sorting the gauges by their mean flow orders them about as well, or better."
    )


def stored_rivals() -> pd.DataFrame:
    """Return the scores of the rivals that use time, in every setting that was tried."""
    return pd.read_csv(RIVALS)


def filled(table: pd.DataFrame) -> pd.DataFrame:
    """Bridge each short gap by a straight line, and keep the rows that are then complete.

    No record is continued beyond its ends, or across a long gap, where a flood at the edge would
    last for years.
    """
    gaps = table.isna()
    if not gaps.any(axis=None):
        return table.copy()
    lengths = gaps.apply(lambda own: own.groupby((~own).cumsum()).transform("sum"))
    bridged = table.interpolate(limit_area="inside")
    return bridged.mask(gaps & (lengths > _LONGEST_BRIDGE)).dropna()


def events(table: pd.DataFrame) -> pd.DataFrame:
    """Fill and decluster a dated table. One without dates has independent rows already."""
    return decluster(filled(table)) if isinstance(table.index, pd.DatetimeIndex) else table


def exponential(table: pd.DataFrame) -> pd.DataFrame:
    """Put each column on the exponential scale."""
    z = exponential_scale(check_data(table, "pairwise").ranks)
    return pd.DataFrame(z.T, table.index, table.columns)


def changes(table: pd.DataFrame) -> pd.DataFrame:
    """Give each row's change on the exponential scale, if the row before it is a step earlier."""
    table, steps = in_time_order(table, "A change")
    z = exponential(table)
    return (z - shifted(z.to_numpy().T, steps, -1).T).dropna(how="all")


def by_autocorrelation(table: pd.DataFrame) -> pd.Index:
    """Put first the gauges that least resemble themselves a step earlier."""
    z = exponential(table)
    return z.corrwith(z - changes(table)).sort_values().index
