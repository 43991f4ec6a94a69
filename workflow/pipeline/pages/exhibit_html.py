"""An exhibit as HTML, from its files alone: caption, figure or table, verdict, audit rows, and how to remake it."""

from collections.abc import Iterable
from pathlib import Path

from hdcoint.reports.blocks import Picture
from papers import references, scorecard
from pipeline.files import read_json
from pipeline.pages import bodies

# A page lists all of an exhibit's comparisons up to this many, and otherwise those that are no match. It is a judgement.
MOST_AUDITED = 60


def exhibit(path: Path, top: str, beside: Iterable[str] = ()) -> str:
    """``path`` is the exhibit's record, and ``top`` leads from the page to the top of the results.

    ``beside`` names the exhibits on the same page.
    """
    record = read_json(path)
    verdicts = set()
    picture = None
    if "table" in record:
        files = {".csv": "CSV", ".tex": "LaTeX"}
        for row in record["table"]["body"]:
            verdicts |= {verdict for _, _, verdict in row if verdict}
    else:
        files = {".pdf": "PDF", ".png": "PNG"}
        if path.with_suffix(".csv").exists():
            files[".csv"] = "CSV"
        picture = Picture.read(path.with_suffix(".png"), record["caption"])
    return bodies.render(
        "exhibit.html",
        name=path.stem,
        record=record,
        label=record.get("label", references.label(path.stem)),
        rows=scorecard.gather([path]),
        most_audited=MOST_AUDITED,
        verdicts=verdicts,
        picture=picture,
        addresses={name: f"#{name}" for name in beside},
        stem=f"{top}{path.parent.name}/{path.stem}",
        files=files | {".yaml": "config"},
    )
