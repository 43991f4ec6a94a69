"""The frame of every page of results: links to the other pages, and its own contents. It needs no script."""

import re
from html import escape
from pathlib import Path

from bs4 import BeautifulSoup

from hdcoint import pages
from pipeline.configuration import NOTEBOOKS
from pipeline.files import write_text
from pipeline.layout import Layout


def write(layout: Layout, path: str | Path, title: str, body: str) -> None:
    here = Path(path).relative_to(layout.root).as_posix()
    top, soup = "../" * here.count("/"), BeautifulSoup(body, "html.parser")
    targets = {"index.html": "Results"} | {
        f"notebooks/{name}.html": NOTEBOOKS[name] for name in layout.topics()
    }
    links = "".join(
        f'<a href="{top}{target}"{" aria-current=page" * (target == here)}>{name}</a> '
        for target, name in targets.items()
    )
    # The prose links to notebooks, as Jupyter needs. Here it links to their pages, if this run makes them.
    for link in soup.find_all("a", href=re.compile(r"^\w+\.ipynb$")):
        if (target := f"notebooks/{Path(str(link['href'])).stem}.html") in targets:
            link["href"] = top + target
        else:
            link.unwrap()
    sections = []
    for heading in soup.find_all("h2"):
        heading["id"] = "-".join(re.findall(r"\w+", heading.get_text().lower()))
        sections.append(f'<li><a href="#{heading["id"]}">{escape(heading.get_text())}</a></li>')
    contents = f'<nav class="contents" aria-label="Contents"><strong>Contents</strong><ol>{"".join(sections)}</ol></nav>'
    if first := soup.find("h2"):
        first.insert_before(BeautifulSoup(contents, "html.parser"))
    if Path(path).with_suffix(".ipynb").exists():
        links += f'<a href="{Path(path).stem}.ipynb">This notebook</a>'
    style = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    write_text(
        path,
        pages.page(title, f'<nav class="site" aria-label="Pages">{links}</nav><main>{soup}</main>', style),
    )
