import numpy as np
import pandas as pd
from bs4 import BeautifulSoup

from lsemlib.book import tables


def cells(frame):
    rows = BeautifulSoup(tables.html_of(frame), "html.parser").select("tr")
    return [[cell.text for cell in row.select("th, td")] for row in rows]


def test_each_axis_has_its_name_beside_its_own_labels():
    table = pd.DataFrame([[1, -2]], ["x"], ["u", "v"]).rename_axis(index="row", columns="column")
    assert cells(table) == [["", "column"], ["row", "u", "v"], ["x", "1", "−2"]]


def test_a_reader_sees_no_word_of_pythons():
    table = pd.DataFrame({"a < b": [np.nan, 0.5], "holds": [True, False]}, ["x", "y"])
    assert cells(table) == [["", "a < b", "holds"], ["x", "·", "yes"], ["y", "0.5", "no"]]
