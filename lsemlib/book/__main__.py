"""Maintain the book, and make the materials for a course. Run from the top folder of the book."""

import argparse
import pkgutil
import sys
import textwrap
from pathlib import Path

import pandas as pd

from ..rivers import DATASETS, DataUnavailableError
from .course.pdf import PrintingError, write_pdf

CHAPTERS = Path("chapters")
_FROM_ANYWHERE = ("data", "problems", "grade", "mystery", "score")
_NO_SANDBOX = "Grading runs the students' code with your rights. It is no sandbox."
_ON_CHAPTERS = {
    "execute": ("pairs", "Run chapters and store each, with its outputs, as the paired notebook."),
    "pair": ("pairs", "Carry changes in the prose over to the paired notebooks."),
    "reseed": ("reseed", "Repeat the verdicts of chapters under other seeds."),
    "verdicts": ("verdicts", "Fail if a committed verdict differs from the fresh one."),
}


def main() -> None:
    parser = _parser()
    arguments = parser.parse_args()
    try:
        _run(arguments, [] if arguments.command in _FROM_ANYWHERE else _chosen(parser, arguments))
    except (ValueError, OSError, DataUnavailableError, PrintingError) as error:
        parser.exit(1, f"{error}\n")
    except ModuleNotFoundError as error:
        parser.exit(1, f'This needs {error.name}. In a clone, run: pip install ".[book]"\n')


def _chosen(parser: argparse.ArgumentParser, arguments: argparse.Namespace) -> list[Path]:
    from .site.pairs import chapter_sources

    sources = {source.stem: source for source in chapter_sources(CHAPTERS)}
    if not sources:
        parser.error("there are no chapters here. Change to the top folder of the book.")
    names = getattr(arguments, "chapters", [])
    for name in set(names) - set(sources):
        parser.error(f"there is no chapter {name}. Choose from {', '.join(sources)}.")
    return [sources[name] for name in names or sources]


def _run(arguments: argparse.Namespace, sources: list[Path]) -> None:
    # Imported late, so that no command waits for or needs the packages of another.
    match arguments.command:
        case "read":
            from .site.extension import build_from_committed_outputs

            build_from_committed_outputs(*["--warningiserror", "--keep-going"] * arguments.strict)
        case "data":
            print(*(path for source in DATASETS.values() for path in source.files()), sep="\n")
        case "notebooks":
            from .site.folders import open_in_jupyterlab, write_notebooks

            print(write_notebooks(CHAPTERS, arguments.folder), flush=True)
            if arguments.open:
                open_in_jupyterlab(arguments.folder)
        case "students":
            from .site.folders import write_student_notebooks

            written = write_student_notebooks(CHAPTERS, arguments.folder)
            print(f"Wrote {len(written)} notebooks to {arguments.folder}")
        case "pdf":
            print(f"Wrote {write_pdf(Path(), strict=arguments.strict)}")
        case "slides":
            from .course.slides import write_slides

            decks = write_slides(CHAPTERS, arguments.folder)
            print(*decks, "Open a deck in a browser. Its handout lies beside it.", sep="\n")
        case "problems":
            from .course.problems import write_problems

            write_problems(folder := arguments.folder, arguments.seed)
            print(f"Hand out {folder / 'sheets'} and {folder / 'labs'}. Keep {folder / 'keys'}.")
        case "grade":
            from .course.grading import grade

            print(_NO_SANDBOX, file=sys.stderr)
            _print_with_remarks(grade(arguments.folder, arguments.notebooks, save=True))
        case "mystery":
            from .course.mystery import write_mystery

            write_mystery(folder := arguments.folder, arguments.seed)
            print(f"Hand out {folder / 'student'}, and keep {folder / 'instructor'}.")
        case "score":
            from .course.network_marks import score_networks

            scores, faults = score_networks(arguments.folder, arguments.networks)
            _print_with_remarks(scores.reset_index(names="network"))
            if faults:
                raise ValueError("\n".join(faults))
        case _:
            module = _ON_CHAPTERS[arguments.command][0]
            action = pkgutil.resolve_name(f"{__package__}.site.{module}:{arguments.command}")
            action(*sources)


def _print_with_remarks(table: pd.DataFrame) -> None:
    """Print a table whose first column names its rows, and below it the column of remarks."""
    numbers = table.drop(columns="remarks").round(2)
    print(numbers.astype(object).where(numbers.notna(), "-").to_string(index=False), flush=True)
    for name, remarks in zip(table.iloc[:, 0], table.remarks, strict=True):
        if remarks:
            print("", textwrap.fill(f"{name}: {remarks}", 100), sep="\n", flush=True)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python -m lsemlib.book", description=__doc__)
    add = parser.add_subparsers(dest="command", required=True).add_parser
    for name, (_, purpose) in _ON_CHAPTERS.items():
        command = add(name, help=purpose)
        command.add_argument("chapters", nargs="*", help="chapter names; all by default")
    for name, made in {"read": "the book's pages", "pdf": "_build/book.pdf"}.items():
        command = add(name, help=f"Build {made} without running a chapter.")
        command.add_argument("--strict", action="store_true", help="fail on any warning")
    add("data", help="Download the data that the book needs, if not yet at hand.")
    command = add("notebooks", help="Write notebooks to run and change. None is ever overwritten.")
    command.add_argument("folder", type=Path, nargs="?", default=Path("notebooks"))
    command.add_argument("--open", action="store_true", help="then start JupyterLab there")
    command = add("students", help="Write notebooks without the solutions.")
    command.add_argument("folder", type=Path, nargs="?", default=Path("student-notebooks"))
    command = add("slides", help="Write the decks of the short course, and their handouts.")
    command.add_argument("folder", type=Path, nargs="?", default=Path("_build/slides"))
    for name, made in {"problems": "six sheets and six labs", "mystery": "a project"}.items():
        command = add(name, help=f"Write {made}, on new rivers.")
        command.add_argument(
            "--seed", type=int, required=True, help="a long number; keep it secret"
        )
        command.add_argument("folder", type=Path, help="a new or empty folder")
    command = add("grade", help=f"Give points for handed-in labs. {_NO_SANDBOX}")
    command.add_argument("folder", type=Path, help="the folder that problems wrote")
    command.add_argument("notebooks", type=Path, nargs="+", help="notebooks, folders or patterns")
    command = add("score", help="Score networks for a mystery river, beside the baselines.")
    command.add_argument("folder", type=Path, help="the folder that mystery wrote")
    command.add_argument("networks", type=Path, nargs="*", help="tables of cause,effect edges")
    return parser


if __name__ == "__main__":
    main()
