"""The frame of every page of results: links to the other pages, and its own contents. It needs no script."""

import re
from pathlib import Path

import jinja2
from bs4 import BeautifulSoup

from hdcoint.reports import blocks
from papers import findings, references, scorecard, vocabulary
from pipeline import selection
from pipeline.config.validation import NOTEBOOKS, notebook_of
from pipeline.files import write_text
from pipeline.layout import Layout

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
    "selection": selection,
    "vocabulary": vocabulary,
    "notebook_of": notebook_of,
}
templates.globals = templates.globals | _HELPERS


def render(template: str, **values: object) -> str:
    return templates.get_template(template).render(values)


def write(layout: Layout, path: str | Path, title: str, body: str) -> None:
    here = Path(path).relative_to(layout.root).as_posix()
    top = "../" * here.count("/")
    pages = {"index.html": "Results"}
    for name in selection.topics(layout):
        pages[f"notebooks/{name}.html"] = NOTEBOOKS[name]
    soup = BeautifulSoup(body, "html.parser")
    _link_to_pages(soup, pages, top)
    _add_contents(soup)
    source = Path(path).with_suffix(".ipynb")
    notebook = source.name if source.exists() else None
    html = render(
        "site.html", title=title, main=str(soup), pages=pages, here=here, top=top, notebook=notebook
    )
    write_text(path, html)


def _link_to_pages(soup: BeautifulSoup, pages: dict[str, str], top: str) -> None:
    """The prose links to notebooks, as Jupyter needs. Point each link at the notebook's page, or drop it if there is none."""
    for link in soup.find_all("a", href=re.compile(r"^\w+\.ipynb$")):
        notebook = Path(str(link["href"])).stem
        target = f"notebooks/{notebook}.html"
        if target in pages:
            link["href"] = top + target
        else:
            link.unwrap()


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
