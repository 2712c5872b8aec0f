"""The printed form. CI sets the whole book with ``pdf --strict``."""

import re
from pathlib import Path
from unittest import mock

import pandas as pd
import pytest

from lsemlib.book.course import pdf
from lsemlib.book.site import printed_html


def test_without_tex_the_error_names_what_ci_installs(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(pdf.PrintingError, match=f"xelatex(?s:.*)apt-get .* {pdf.PACKAGES}"):
        pdf.write_pdf(tmp_path)
    assert f"({pdf.PACKAGES})" in (Path(__file__).parents[2] / ".ci/install-tex").read_text()


def test_faults_of_the_layout_are_read_from_the_log():
    faults = [
        r"Overfull \hbox (13.5pt too wide) in paragraph at lines 5--6",
        "Missing character: There is no ψ in font",
        "LaTeX Warning: Reference `x' on page 3 undefined on input line 9.",
    ]
    harmless = [r"Overfull \hbox (0.4pt too wide)", r"Underfull \hbox (badness 10000)"]
    assert pdf.layout_faults("\n".join(harmless + faults)) == faults


def printed_cells(table, **options):
    lines = printed_html.printed(table.to_html(**options)).astext().splitlines()
    return [re.findall(r"cell\{(.*?)\}\}", line) for line in lines if "multicolumn" in line]


def test_a_label_that_spans_rows_keeps_the_columns_in_line():
    rows = pd.MultiIndex.from_product([["a_1"], ["x", "y"]])
    table = pd.DataFrame({"share": ["5%", "6%"]}, rows)
    assert printed_cells(table) == [["", "", "share"], [r"a\_1", "x", r"5\%"], ["", "y", r"6\%"]]


def test_a_table_may_lack_its_body_or_its_head():
    assert printed_cells(pd.DataFrame(columns=["u"])) == [["", "u"]]
    assert printed_cells(pd.DataFrame([[1]]), header=False) == [["0", "1"]]


def test_html_does_not_vanish_without_a_word():
    with mock.patch.object(printed_html.logging, "getLogger") as logger:
        text = printed_html.printed("<details><summary>kept</summary><video></video>").astext()
    assert "kept" in text
    assert "<video>" in logger().warning.call_args.args[0]
