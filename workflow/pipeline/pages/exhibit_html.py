"""An exhibit as HTML, from its files alone: caption, figure or table, verdict, audit rows, and how to remake it."""

from pathlib import Path

from hdcoint.reports.blocks import Picture
from papers import scorecard
from pipeline.files import read_json
from pipeline.pages import site


def exhibit(path: Path, top: str) -> str:
    """``path`` is the exhibit's record, and ``top`` leads from the page to the top of the results."""
    record = read_json(path)
    if "table" in record:
        files, picture = {".csv": "CSV", ".tex": "LaTeX"}, None
    else:
        files = {".pdf": "PDF", ".png": "PNG"}
        picture = Picture(path.with_suffix(".png").read_bytes(), record["caption"])
    return site.render(
        "exhibit.html",
        name=path.stem,
        record=record,
        rows=scorecard.gather([path]),
        picture=picture,
        stem=f"{top}{path.parent.name}/{path.stem}",
        files=files | {".yaml": "config"},
    )
