"""The links between pages: the bar at the top of each, and those in the prose.

Which pages there are is known only at the end of a run, and a new page must not make the others run again.
So a link remembers its page, and the front page's job points all links anew.
"""

from pathlib import Path

from bs4 import BeautifulSoup

from pipeline import selection
from pipeline.cache.fingerprints import Fingerprint
from pipeline.config.validation import NOTEBOOKS
from pipeline.files import write_text
from pipeline.layout import Layout
from pipeline.selection import Contents

# The attribute in which a link of the prose names its notebook.
NOTEBOOK = "data-notebook"


def expected(layout: Layout) -> list[str]:
    """The notebooks that a new page links to: those of this run, and those that are on disk."""
    of_run = selection.of_run(layout).notebooks
    return [
        name
        for name in selection.of_config(layout).notebooks
        if name in of_run or Path(layout.page(name)).exists()
    ]


def linked(layout: Layout, path: str | Path, html: str, notebooks: list[str]) -> str:
    """The page, with links to these notebooks and to no others."""
    here = Path(path).relative_to(layout.root).as_posix()
    top = "../" * here.count("/")
    soup = BeautifulSoup(html, "html.parser")
    for link in soup.find_all("a", attrs={NOTEBOOK: True}):
        link.attrs.pop("href", None)
        if link[NOTEBOOK] in notebooks:
            link["href"] = f"{top}notebooks/{link[NOTEBOOK]}.html"

    bar = soup.select("nav.site > .pages")[0]
    bar.clear()
    for target, text in _bar(layout, notebooks).items():
        link = soup.new_tag("a", href=top + target)
        link.string = text
        if target == here:
            link["aria-current"] = "page"
        bar.extend([link, "\n"])
    return str(soup)


def _bar(layout: Layout, notebooks: list[str]) -> dict[str, str]:
    """The text of each link in the bar, by its page. The front page lists the data sets' notebooks."""
    pages = {"index.html": "Results"}
    for name in notebooks:
        if name in layout.config["notebooks"]:
            pages[f"notebooks/{name}.html"] = layout.config["notebooks"][name].get("title", name)
        elif name not in layout.config["datasets"]:
            pages[f"notebooks/{name}.html"] = NOTEBOOKS[name]
    return pages


def relink(layout: Layout, contents: Contents) -> None:
    """Make every page of these contents link to the others. A page stays current."""
    jobs = {layout.page(name): f"notebooks.notebook/{name}" for name in contents.topics + contents.analysed}
    jobs |= {layout.page(name): f"own_notebooks.own_notebook/{name}" for name in contents.own_notebooks}
    shown = layout.shown_experiments()
    for name in contents.experiments:
        if name not in shown:
            jobs[f"{layout.root}/experiments/{name}/notebook.html"] = f"notebooks.experiment_notebook/{name}"
    for page, job in jobs.items():
        before = Path(page).read_text(encoding="utf-8")
        after = linked(layout, page, before, contents.notebooks)
        if after != before:
            write_text(page, after)
            Fingerprint(layout.root, job).accept(page)
