import numpy as np
import pandas as pd

from lsemlib.book.contests.views import filled


def test_no_record_is_continued_beyond_its_ends():
    table = pd.DataFrame({"whole": range(6), "short": [np.nan, 1, np.nan, 9, np.nan, np.nan]})
    assert filled(table).to_dict("list") == {"whole": [1, 2, 3], "short": [1, 5, 9]}


def test_a_gap_of_thirty_days_is_bridged_and_a_longer_one_is_not():
    record = [0, *[np.nan] * 30, 31, *[np.nan] * 31, 1000]
    assert list(filled(pd.DataFrame({"x": record})).x) == [*range(32), 1000]
