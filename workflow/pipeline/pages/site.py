"""The frame of every page of results: links to the other pages, and its own contents. It needs no script."""

import re
from pathlib import Path

import jinja2
from bs4 import BeautifulSoup

from hdcoint.reports import blocks
from papers import findings, references, scorecard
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
    "notebook_of": notebook_of,
}
templates.globals = templates.globals | _HELPERS


def render(template: str, **values: object) -> str:
    return templates.get_template(template).render(values)


def write(layout: Layout, path: str | Path, title: str, body: str) -> None:
    here = Path(path).relative_to(layout.root).as_posix()
    top, soup = "../" * here.count("/"), BeautifulSoup(body, "html.parser")
    pages = {"index.html": "Results"} | {
        f"notebooks/{name}.html": NOTEBOOKS[name] for name in layout.topics()
    }
    # The prose links to notebooks, as Jupyter needs. Here it links to their pages, if this run makes them.
    for link in soup.find_all("a", href=re.compile(r"^\w+\.ipynb$")):
        if (target := f"notebooks/{Path(str(link['href'])).stem}.html") in pages:
            link["href"] = top + target
        else:
            link.unwrap()
    headings = soup.find_all("h2")
    for heading in headings:
        heading["id"] = "-".join(re.findall(r"\w+", heading.get_text().lower()))
    if headings:
        headings[0].insert_before(BeautifulSoup(render("contents.html", headings=headings), "html.parser"))
    source = Path(path).with_suffix(".ipynb")
    notebook = source.name if source.exists() else None
    write_text(
        path,
        render("site.html", title=title, main=str(soup), pages=pages, here=here, top=top, notebook=notebook),
    )
