"""The exhibits' scores, gathered, with the known reason for each row that is not a match, and put into words."""

import json
import re
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from exhibits.values import PUBLISHED

COLUMNS = ["exhibit", "cell", "published", "reproduced", "tolerance", "verdict"]
REASONS = PUBLISHED / "reasons.csv"
# An exhibit "mostly" reproduces when at most this share of its rows differ.
FEW = 0.1


def gather(records: Iterable[str | Path]) -> pd.DataFrame:
    """A claim's row also has its ``text``, its ``section`` and its ``bound`` in words."""
    rows = [
        {"exhibit": path.stem, **row}
        for path in map(Path, records)
        for row in json.loads(path.read_bytes())["rows"]
        if row["kind"] != "repeat"
    ]
    known = pd.read_csv(REASONS).to_numpy().tolist()

    def reason(row: dict[str, str]) -> str:
        applies = (
            text
            for exhibit, cells, text in known
            if re.fullmatch(exhibit, row["exhibit"]) and re.search(cells, row["cell"])
        )
        return "" if row["verdict"] == "match" else next(applies, "No reason established.")

    columns = [*COLUMNS, "reason", "kind", "text", "section", "bound"]
    return pd.DataFrame([row | {"reason": reason(row)} for row in rows], columns=columns, dtype=str)


def compared(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["verdict"] != "not comparable"]


def left_out(rows: pd.DataFrame) -> int:
    return len(rows) - len(compared(rows))


def differing(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["verdict"] == "differs"]


def misprints(rows: pd.DataFrame) -> pd.DataFrame:
    return differing(rows[rows["reason"].str.startswith("A misprint")])


def verdict(rows: pd.DataFrame) -> str:
    """On one exhibit. It starts with "reproduces" if nothing differs but misprints."""
    scored, misses, wrong = (len(part(rows)) for part in (compared, differing, misprints))
    if not scored:
        return "not comparable" if len(rows) else "nothing to score"
    if not misses:
        return "reproduces"
    if misses == wrong:
        return f"reproduces, but for {wrong} {'misprints' if wrong > 1 else 'misprint'}"
    if misses == scored:
        return "does not reproduce"
    return "mostly reproduces" if misses <= FEW * scored else "partly reproduces"


def verdicts(rows: pd.DataFrame) -> dict[str, str]:
    """On each exhibit that has something to compare."""
    return {str(name): verdict(part) for name, part in compared(rows).groupby("exhibit", sort=False)}


def share(rows: pd.DataFrame, kind: str) -> str:
    """How many of the comparable numbers, or claims, match."""
    scored = compared(rows[rows["kind"] == kind])
    return f"{len(scored) - len(differing(scored)):,} of {len(scored):,}" if len(scored) else ""


def reproducing(rows: pd.DataFrame) -> str:
    found = verdicts(rows).values()
    return f"{sum(text.startswith('reproduces') for text in found)} of {len(found)}"


def counts(rows: pd.DataFrame) -> str:
    shares = {
        "printed numbers match": share(rows, "number"),
        "claims are within our bounds": share(rows, "claim"),
    }
    parts = [f"{count} {what}" for what, count in shares.items() if count]
    if apart := left_out(rows):
        parts.append(f"{apart} not comparable")
    return "; ".join(parts)


def shown(rows: pd.DataFrame) -> list[pd.DataFrame]:
    """A table of the printed numbers and one of the claims, with no more digits than the comparison needs."""

    def short(ours: str, theirs: str) -> str:
        decimals = max(len(theirs.partition(".")[2]) + 1, 3 if abs(float(ours)) < 10 else 1)
        return ours if ("e" in ours and len(ours) < 7) or "." not in ours else f"{float(ours):.{decimals}f}"

    rows = rows.assign(ours=list(map(short, rows["reproduced"], rows["published"])))
    headers = {
        "number": {"cell": "printed number", "published": "published"},
        "claim": {"text": "what we measure", "section": "the paper's prose", "bound": "the bound"},
    }
    return [
        part[[*header, "ours", "tolerance", "verdict"]].rename(columns=header)
        for kind, header in headers.items()
        if len(part := rows[rows["kind"] == kind])
    ]
