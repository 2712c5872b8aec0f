"""The book rearranged for paper: in parts, with page references, and the answers at the back."""

import re
from pathlib import Path
from string import ascii_lowercase
from typing import Any

import yaml
from docutils import nodes
from sphinx import addnodes
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx_exercise.nodes import is_exercise_node, is_solution_node

from .labels import name_of, names_a_numbered_figure, number_of, results_in
from .launch import repository_url
from .printed_html import escape, latex
from .printed_index import entry_for, mark_for_index

_WEB_ONLY = ("chapters/api", "chapters/how-it-is-made", "chapters/changes")
_LISTS = ("chapters/glossary", "chapters/results")
# Nobody reads a table or the glossary from its beginning.
_LOOKED_UP = (nodes.entry, nodes.definition)


class ArrangeBook(SphinxPostTransform):
    """Put the pages in their parts, once all references have been resolved."""

    default_priority, formats = 740, ("latex",)

    def run(self, **_: Any) -> None:
        pages = {page["docname"]: page for page in self.document.findall(addnodes.start_of_file)}
        for page in pages.values():
            page.parent.remove(page)
        pages = {name: page for name, page in pages.items() if name not in _WEB_ONLY}
        mark_for_index(pages)
        _find_equations(pages["chapters/results"])
        _fit_each_result_on_a_line(pages["chapters/results"])
        numbered = {name for name, own in self.env.toc_secnumbers.items() if own.get("")}
        answers = _section("Solutions and answers")
        for page in pages.values():
            _add_signposts(page, numbered)
            if page["docname"] in numbered:
                _set_off_the_closing_sections(page)
            _box_results(page, results_in(self.env))
            if moved := [*_take_predictions(page), *_take_solutions(page)]:
                number = self.env.toc_secnumbers.get(page["docname"], {}).get("", ())
                title = ". ".join([*map(str, number), self.env.titles[page["docname"]].astext()])
                home = addnodes.start_of_file("", *moved, docname=page["docname"])
                answers += _section(title, home)

        book = next(self.document.findall(nodes.section))
        for section in list(book.findall(nodes.section, include_self=False)):
            section.replace_self([nodes.rubric("", section[0].astext()), *section[1:]])
        url = repository_url(Path(self.app.srcdir))
        source = rf"Its source, and the library, are at \url{{{url}}}." if url else ""
        for page in book, *pages.values():
            _keep_the_papers_figure_numbers(page)
        book.insert(1, latex(rf"\preface{{{source}}}"))
        _add_signposts(book, numbered)
        parts = yaml.safe_load(Path(self.app.srcdir, "_toc.yml").read_text("utf-8"))["parts"]
        for part in parts:
            book += latex(rf"\bookpart{{{escape(part['caption'])}}}")
            if part is parts[-1]:
                book += [latex(r"\referencematter"), answers]
            else:
                book += latex(r"\numberedsections" if part.get("numbered") else r"\nonumbers")
            book += [pages[own["file"]] for own in part["chapters"] if own["file"] in pages]
        if page := pages.get("chapters/bibliography"):  # LaTeX gives it a heading of its own
            page.replace_self(next(page.findall(nodes.section))[1:])


def _add_signposts(chapter: nodes.Element, numbered: set[str]) -> None:
    """Say where a link into another chapter leads, when its target is first mentioned."""
    seen, home = set(), chapter.get("docname")
    for link in list(chapter.findall(nodes.reference)):
        address, _, anchor = link.get("refuri", "").partition("#")
        docname = address.removeprefix("%")
        if docname in _WEB_ONLY:
            link.replace_self([*link.children, nodes.Text("" if anchor else " (on the web)")])
            continue
        is_listed = docname.endswith("bibliography") or docname in _LISTS and anchor
        is_a_number = re.fullmatch(r"(Chapters?\s)?\d+", link.astext())
        if address == docname or docname == home or is_listed or is_a_number:
            continue
        if link["refuri"] not in seen or isinstance(link.parent.parent, _LOOKED_UP):
            seen.add(link["refuri"])
            command = "inchapter" if docname in numbered and not anchor else "onpage"
            signpost = latex(rf"\{command}{{\detokenize{{{docname}:{anchor or ':doc'}}}}}")
            link.replace_self([link.deepcopy(), signpost])


def _keep_the_papers_figure_numbers(page: nodes.Element) -> None:
    for figure in list(page.findall(nodes.figure)):
        for label in filter(names_a_numbered_figure, figure["ids"]):
            place = figure.parent.index(figure)
            figure.parent.insert(place + 1, latex(r"\endgroup "))
            figure.parent.insert(place, latex(rf"\begingroup\def\thefigure{{{number_of(label)}}}"))


def _find_equations(results: nodes.Element) -> None:
    for cell in results.findall(nodes.paragraph):
        if number := re.fullmatch(r"\((\w\.\d+)\)", cell.astext()):
            cell += latex(rf"\onpage{{equation-{number[1]}}}")


def _fit_each_result_on_a_line(results: nodes.Element) -> None:
    """Give a chapter by its number alone, which leaves room for the page."""
    for link in list(results.findall(nodes.reference)):
        if chapter := re.fullmatch(r"%([^#]+)", link.get("refuri", "")):
            link.replace_self(latex(rf"\chapternumber{{\detokenize{{{chapter[1]}::doc}}}}"))
    for table in results.findall(nodes.table):
        table["classes"].append("colwidths-given")
        for column, percent in zip(table.findall(nodes.colspec), (28, 56, 16), strict=True):
            column["colwidth"] = percent


def _set_off_the_closing_sections(page: nodes.Element) -> None:
    """The take-aways, reading and exercises get no number, and stay out of the contents."""
    for section in list(page.findall(nodes.section)):
        if section[0].astext() == "Take-aways":
            section.parent.insert(section.parent.index(section), latex(r"\plainsections"))
            section.parent.append(latex(r"\numberedsections"))


def _section(title: str, *body: nodes.Node) -> nodes.section:
    return nodes.section("", nodes.title("", title), *body)


def _page_of(label: str, text: str) -> nodes.raw:
    return latex(rf"\pointer{{{text} on page~\pageref{{{label}}}.}}")


def _mark(label: str) -> nodes.raw:
    return latex(rf"\phantomsection\label{{{label}}}")


def _box_results(page: nodes.Element, results: dict[str, Any]) -> None:
    for node in list(page.findall(nodes.Element)):
        if (label := node.get("label")) in results:
            title = nodes.title("", name_of(label), *node[0].children)
            marks = nodes.target(ids=[label]), entry_for(name_of(label), is_main=True)
            box = nodes.admonition("", title, *marks, *node[-1].children)
            node.parent.replace(node, box)


def _take_predictions(page: nodes.Element) -> list[nodes.Node]:
    answers: list[nodes.Node] = []
    boxes = [box for box in page.findall(nodes.admonition) if "predict" in box["classes"]]
    for number, box in enumerate(boxes):
        label = f"{page['docname']}-prediction-{number}"
        heading = rf"\answerto{{The prediction on page~\pageref{{{label}}}}}"
        answers += [latex(heading), _mark(f"{label}-answer")]
        choices = [node for node in box.children if node.get("design_component") == "dropdown"]
        for letter, choice in zip(ascii_lowercase, choices, strict=False):
            choice[1].insert(0, nodes.Text(f"({letter}) "))
            answers += choice.children[1:]
            box.replace(choice, nodes.paragraph("", f"({letter}) {choice[0].astext()}"))
        box.insert(1, _mark(label))
        _in_the_readers_colour(box)
        box += _page_of(f"{label}-answer", "Answer")
    return answers


def _take_solutions(page: nodes.Element) -> list[nodes.Node]:
    exercises = {node["label"]: node for node in page.findall(is_exercise_node)}
    answers: list[nodes.Node] = []
    for solution in list(page.findall(is_solution_node)):
        label = solution["target_label"]
        exercises[label] += _page_of(f"{label}-solution", "Solution")
        heading = rf"\answerto{{{escape(exercises[label][0].astext())}}}"
        answers += [latex(heading), _mark(f"{label}-solution"), *_body(solution)]
        solution.parent.remove(solution)
    for exercise in exercises.values():
        exercise[1:] = _body(exercise)
        _in_the_readers_colour(exercise)
    return answers


def _in_the_readers_colour(box: nodes.Element) -> None:
    box.parent.insert(box.parent.index(box), latex(r"\forthereader "))


def _body(box: nodes.Element) -> list[nodes.Node]:
    """List a box's contents without the section in which sphinx-exercise wraps them."""
    return [n for part in box[1:] for n in (part if isinstance(part, nodes.section) else [part])]
