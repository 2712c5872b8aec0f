"""The options of ``lsemlib order`` and ``lsemlib graph``."""

import argparse
from pathlib import Path

from .. import __version__
from .methods import METHODS

_LIMITS = "Limits: 500 MB, 20 million cells, 2000 columns."
_BLOCK = "rows a block (by default it grows with the persistence of the rows)"
_JOBS = "replicates at once, or -1 for all cores (default: up to 4 on a large table)"
_LAG = "steps of the series that lead looks ahead (default 1)"


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lsemlib", description="Causal orders and graphs from extremes."
    )
    parser.add_argument("--version", action="version", version=f"lsemlib {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)
    order = commands.add_parser(
        "order",
        help="print the causal order of a table's columns",
        description="Print the causal order of a table's columns, causes first.",
        epilog=f"Example: lsemlib order flows.csv --months 6 7 8 --decluster --stable. {_LIMITS}",
    )
    graph = commands.add_parser(
        "graph",
        help="find and draw the network between them",
        description="Find the network between a table's columns, and how sure each edge is.",
        epilog=f"Example: lsemlib graph gauges/ --figure river.png -o river.graphml. {_LIMITS}",
    )
    for command, add_own in ((order, _add_order), (graph, _add_graph)):
        command.add_argument(
            "file",
            type=Path,
            nargs="+",
            help="CSV, TSV or xlsx; or a folder or several files, one a station",
        )
        add_own(command)
        _add_knowledge(command)
        _add_data(command)
    return parser


def _add_order(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("method").add_argument
    add("--method", choices=METHODS, default="scaling", help="default: scaling (Algorithm 1)")
    add("--k", "-k", type=int, help="number of extreme rows; by default it grows with the data")
    add("--stable", action="store_true", help="sort by mean place over 13 values of k")
    add("--a", type=float, help="inflation factor, above 1 (default 1.3)")
    add("--eps", type=float, help="width of Algorithm 1's band (default 0.4)")
    add("--both-tails", action="store_true", default=None, help="two-tailed EASE")
    add("--lag", type=int, help=_LAG)

    add = command.add_argument_group("judging the order").add_argument
    add("--bootstrap", type=int, metavar="N", help="number of replicates")
    add("--block", type=int, help=_BLOCK)
    add("--jobs", type=int, metavar="N", help=_JOBS)
    add("--seed", type=int, default=0, help="for the bootstrap and ICA-LiNGAM (default 0)")
    add("--tails", type=Path, metavar="FILE", help="draw the tail indices and tail dependence")
    add("--network", type=Path, metavar="FILE", help="table of cause,effect edges to score against")

    add = command.add_argument_group("output").add_argument
    add("--format", choices=["text", "csv", "json"], default="text", help="of what is printed")
    add("--output", "-o", type=Path, metavar="FILE", help="also write a .csv or .json file")
    add("--figure", type=Path, metavar="FILE", help="draw the bootstrap, or else the order over k")


def _add_graph(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("method").add_argument
    add("--method", choices=["auto", *METHODS], default="auto",
        help="for the order (default: lead for a series, else consensus)")  # fmt: skip
    add("--shape", choices=["auto", "tree", "dag"], default="auto",
        help="default: tree for series that look like flows, else dag")  # fmt: skip
    add("--lag", type=int, help=_LAG)
    add("--tail-only", action="store_true", help="find the edges from the extremes alone")
    add("--threshold", type=float, help="weakest correlation that makes an edge, from 0 to 1")

    add = command.add_argument_group("judging the graph").add_argument
    add("--bootstrap", type=int, default=50, metavar="N", help="replicates (default 50), or 0")
    add("--block", type=int, help=_BLOCK)
    add("--jobs", type=int, metavar="N", help=_JOBS)
    add("--seed", type=int, default=0, help="for the bootstrap and ICA-LiNGAM (default 0)")
    add("--network", type=Path, metavar="FILE", help="table of cause,effect edges to score against")

    add = command.add_argument_group("output").add_argument
    add("--format", choices=["text", "csv", "json", "graphml"], default="text",
        help="of what is printed")  # fmt: skip
    add("--output", "-o", type=Path, metavar="FILE", help="also write .csv, .json or .graphml")
    add("--figure", type=Path, metavar="FILE", help="draw the network as .png, .svg or .pdf")
    add("--map", type=Path, metavar="FILE", help="table of name,longitude,latitude to draw it on")


def _add_knowledge(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("what you know (each may be repeated)").add_argument
    for flag, text in (
        ("--before", "A comes before B"),
        ("--require", "there is an edge from A to B"),
        ("--forbid", "there is no edge from A to B"),
    ):
        add(flag, nargs=2, action="append", default=[], metavar=("A", "B"), help=text)


def _add_data(command: argparse.ArgumentParser) -> None:
    add = command.add_argument_group("choosing the data").add_argument
    add("--columns", nargs="+", metavar="NAME", help="use only these columns")
    add("--months", nargs="+", type=int, choices=range(1, 13), metavar="M", help="1 to 12")
    add("--lower-tail", action="store_true", help="the lowest values are the extremes")
    add("--log-returns", action="store_true", help="turn prices into log returns")
    add("--decluster", nargs="?", const=9, type=_int_or_text, metavar="DAYS",
        help="window (default 9), or a span such as 36h")  # fmt: skip
    add("--merge-dates", action="store_true", help="keep the most extreme values of each day")
    add("--merge-times", action="store_true", help="the same for each repeated time of day")
    add("--drop-missing", action="store_true", help="drop rows with missing values")
    add("--pairwise", action="store_true", help="keep all rows; each pair uses its common rows")

    add = command.add_argument_group("reading the file (normally detected)").add_argument
    add("--value", metavar="NAME", help="the measurement, where a station has several")
    add("--station", metavar="NAME", help="the column that names the stations of a long table")
    add("--table", type=int, metavar="N", help="which of several tables in the file, from 1")
    add("--header", type=int, metavar="LINE", help="line of the header, or 0 for none")
    add("--separator", metavar="CHAR", help="such as ';' or '\\t'")
    add("--decimal", choices=[".", ","], metavar="MARK", help="'.' or ','")
    add("--date-format", metavar="FORMAT", help="such as %%d/%%m/%%Y")
    add("--encoding", help="such as cp1250")
    add("--sheet", metavar="NAME", help="sheet of a workbook")
    add("--missing-codes", nargs="*", metavar="X",
        help="missing codes in place of -999 and its like, or NAME=X for one column")  # fmt: skip


def _int_or_text(text: str) -> int | str:
    return int(text) if text.lstrip("-").isdigit() else text
