"""The frame of every page of results: links to the other pages, and its own contents. It needs no script."""

import re
from pathlib import Path

import jinja2
from bs4 import BeautifulSoup

from hdcoint.reports import blocks
from papers import findings, references, scorecard, vocabulary
from pipeline.config.validation import notebook_of
from pipeline.files import write_text
from pipeline.layout import Layout
from pipeline.outputs import marked_maths
from pipeline.pages import navigation

QUICK = "Quick run: these results rest on few draws. They show that the workflow runs; do not cite them."

_folders = [
    jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
    jinja2.PackageLoader("hdcoint.reports"),
]
templates = blocks.templates.overlay(loader=jinja2.ChoiceLoader(_folders))
_HELPERS = {
    "findings": findings,
    "references": references,
    "scorecard": scorecard,
    "maths": marked_maths.as_html,
    "vocabulary": vocabulary,
    "notebook_of": notebook_of,
}
templates.globals = templates.globals | _HELPERS


def render(template: str, **values: object) -> str:
    return templates.get_template(template).render(values)


def write(
    layout: Layout, path: str | Path, title: str, body: str, notebooks: list[str] | None = None
) -> None:
    """``notebooks`` are those that the page links to. By default, they are all that it can expect."""
    soup = BeautifulSoup(body, "html.parser")
    _mark_links_to_notebooks(soup)
    _add_contents(soup)
    source = Path(path).with_suffix(".ipynb")
    html = render("site.html", title=title, main=str(soup), notebook=source.name if source.exists() else None)
    if notebooks is None:
        notebooks = navigation.expected(layout)
    write_text(path, navigation.linked(layout, path, html, notebooks))


def _mark_links_to_notebooks(soup: BeautifulSoup) -> None:
    """The prose links to notebooks, as Jupyter needs. On a page, such a link leads to the notebook's page, if there is one."""
    for link in soup.find_all("a", href=re.compile(r"^[\w.-]+\.ipynb$")):
        link[navigation.NOTEBOOK] = Path(str(link["href"])).stem


def _add_contents(soup: BeautifulSoup) -> None:
    """Give each section an anchor, and list the sections before the first."""
    headings = soup.find_all("h2")
    if not headings:
        return
    for heading in headings:
        words = re.findall(r"\w+", heading.get_text().lower())
        heading["id"] = "-".join(words)
    contents = render("contents.html", headings=headings)
    headings[0].insert_before(BeautifulSoup(contents, "html.parser"))
