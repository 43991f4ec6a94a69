"""An exhibit as HTML, from its files alone: caption, figure or table, verdict, audit rows, and how to remake it."""

import re
from collections.abc import Iterable
from html import escape
from pathlib import Path

import pandas as pd

from hdcoint.pages import Picture, Text, to_html
from papers import references, scorecard
from pipeline.files import read_json

# A longer audit lists only the rows that do not match.
MOST_ROWS = 60


def link(target: str | Path, text: str) -> str:
    return f'<a href="{escape(str(target))}">{escape(text)}</a>'


def table(header: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    """The cells are HTML already. Without rows there is no table."""

    def cell(html: str) -> str:
        kind = "words" if len(re.sub("<.*?>", "", html)) > 24 else "pair" if "<small>" in html else ""
        return f'<td class="{kind}">{html}</td>' if kind else f"<td>{html}</td>"

    head = "".join(f"<th>{escape(name)}</th>" for name in header)
    body = "".join(f"<tr>{''.join(map(cell, row))}</tr>" for row in rows)
    return body and f'<div class="table long"><table><tr>{head}</tr>{body}</table></div>'


def folded(summary: str, html: str) -> str:
    return html and f"<details><summary>{escape(summary)}</summary>{html}</details>"


def verdict(rows: pd.DataFrame) -> str:
    text = scorecard.verdict(rows)
    return f"<mark>{text}</mark>" if len(scorecard.differing(rows)) > len(scorecard.misprints(rows)) else text


def audit(rows: pd.DataFrame) -> str:
    return "".join(map(to_html, scorecard.shown(rows)))


def _entry(ours: str, published: str, verdict: str) -> str:
    html = escape(ours) + f" <small>({published}{'*' * (verdict == 'not comparable')})</small>" * bool(
        published
    )
    return f"<mark>{html}&nbsp;✗</mark>" if verdict == "differs" else html


def _compared(shown: dict[str, list]) -> str:
    verdicts = {verdict for row in shown["body"] for _, _, verdict in row} - {""}
    key = "Ours, with the published value in brackets."
    key += " ✗ marks a miss." * ("differs" in verdicts) + " * marks a value that is not comparable." * (
        "not comparable" in verdicts
    )
    body = ([_entry(*entry) for entry in row] for row in shown["body"])
    return table(shown["header"], body) + to_html(Text(key, kind="caption")) * bool(verdicts)


def _score(rows: pd.DataFrame) -> str:
    if not len(rows):
        return ""
    misses = rows[rows["verdict"] != "match"]
    html = f'<p class="score"><b>Verdict: {verdict(rows)}.</b> {escape(scorecard.counts(rows))}.</p>'
    if len(misses):
        html += f'<div class="score">{to_html(list(dict.fromkeys(misses["reason"])))}</div>'
    if len(rows) <= MOST_ROWS:
        return html + folded("Each comparison, with its tolerance", audit(rows))
    return html + folded("The comparisons that are no match (scorecard.csv has all)", audit(misses))


def exhibit(path: Path, top: str) -> str:
    """``path`` is the exhibit's record, and ``top`` leads from the page to the top of the results."""
    record, name, stem = read_json(path), path.stem, f"{path.parent.name}/{path.stem}"
    label = references.label(name)
    caption = f"<figcaption>{f'<b>{label}.</b> ' * bool(label)}{escape(record['caption'])}</figcaption>"
    if "table" in record:
        files, body = {".csv": "CSV", ".tex": "LaTeX"}, caption + _compared(record["table"])
    else:
        picture = Picture(path.with_suffix(".png").read_bytes(), record["caption"])
        files, body = {".pdf": "PDF", ".png": "PNG"}, to_html(picture) + caption
    links = [link(f"{top}{stem}{suffix}", text) for suffix, text in (files | {".yaml": "config"}).items()]
    source = f'<p class="source">{" · ".join(links)} · <code>{escape(record["command"])}</code></p>'
    return f'<figure id="{escape(name)}">{body}{_score(scorecard.gather([path]))}{source}</figure>'
