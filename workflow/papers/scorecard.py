"""The exhibits' scores, gathered, with the known reason for each row that is not a match, and put into words."""

import json
import re
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from exhibits.values import PUBLISHED
from hdcoint.text import counted
from papers import designs
from papers.vocabulary import CLAIM, DIFFERS, MATCH, NOT_COMPARABLE, NOT_RUN, NUMBER, REPEAT

COLUMNS = ["exhibit", "cell", "published", "reproduced", "tolerance", "verdict"]
REASONS = PUBLISHED / "reasons.csv"
# The reason for a row that an edited config does not compute.
CHANGED = "The config changes the paper's design, or leaves out this part of it."
NO_RESULTS = "It has no current results: the run left it out, or its data is missing."
# An exhibit "mostly" reproduces when at most this share of its rows differ. The share is a judgement.
FEW = 0.1
# The columns that a page shows first for each kind of row, with their headers.
HEADERS = {
    NUMBER: {"cell": "printed number", "published": "published"},
    CLAIM: {"text": "what we measure", "section": "the paper's prose", "bound": "the bound"},
}


def gather(records: Iterable[str | Path]) -> pd.DataFrame:
    """The rows of these exhibits' records. A claim's row also has its ``text``, its ``section`` and its ``bound`` in words."""
    known = pd.read_csv(REASONS).to_dict("records")
    rows = []
    for path in map(Path, records):
        for row in json.loads(path.read_bytes())["rows"]:
            if row["kind"] == REPEAT:  # The paper prints this number twice, and it counts in the other table.
                continue
            explained = {"reason": "", "misprint": "no"}
            if row.get("changed"):
                explained["reason"] = CHANGED
            elif row["verdict"] != MATCH:
                explained |= _explanation(path.stem, row["cell"], known)
            rows.append({"exhibit": path.stem, **row, **explained})
    columns = [*COLUMNS, "reason", "misprint", "changed", "kind", "text", "section", "bound"]
    return pd.DataFrame(rows, columns=columns, dtype=str)


def _explanation(exhibit: str, cell: str, reasons: list[dict]) -> dict[str, str]:
    """The first reason that applies, and whether it is a misprint. The file gives exhibits and cells as regular expressions."""
    for known in reasons:
        if re.fullmatch(known["exhibit"], exhibit) and re.search(known["cells"], cell):
            return {"reason": known["reason"], "misprint": known["misprint"]}
    return {"reason": "No reason established."}


def reasons(rows: pd.DataFrame, not_run: Iterable[str]) -> pd.DataFrame:
    """The rows that are no match, and then a row for each of the papers' exhibits that has not run."""
    columns = [*COLUMNS, "reason", "kind"]
    misses = rows.loc[rows["verdict"] != MATCH, columns].to_dict("records")
    absent = [
        {"exhibit": name, "verdict": NOT_RUN, "reason": NO_RESULTS}
        for name in not_run
        if designs.is_a_papers(name)
    ]
    return pd.DataFrame(misses + absent, columns=columns)


def compared(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["verdict"] != NOT_COMPARABLE]


def changed(rows: pd.DataFrame) -> list[str]:
    """The exhibits whose design the config has changed."""
    return list(rows.loc[rows["changed"] == "yes", "exhibit"].unique())


def _of_whole_exhibits(rows: pd.DataFrame) -> pd.DataFrame:
    """The comparisons of the exhibits that have their paper's design."""
    return compared(rows[~rows["exhibit"].isin(changed(rows))])


def any_scored(rows: pd.DataFrame) -> bool:
    return not _of_whole_exhibits(rows).empty


def left_out(rows: pd.DataFrame) -> int:
    return len(rows) - len(compared(rows))


def differing(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["verdict"] == DIFFERS]


def misprints(rows: pd.DataFrame) -> pd.DataFrame:
    misses = differing(rows)
    return misses[misses["misprint"] == "yes"]


def falls_short(rows: pd.DataFrame) -> bool:
    """Whether anything differs, apart from misprints."""
    return len(differing(rows)) > len(misprints(rows))


def verdict(rows: pd.DataFrame) -> str:
    """The verdict on one exhibit, in words."""
    if rows.empty:
        return "nothing to score"
    if changed(rows):
        return "not the paper's design"
    scored = len(compared(rows))
    misses = len(differing(rows))
    if scored == 0:
        return NOT_COMPARABLE
    if misses == 0:
        return "reproduces"
    if not falls_short(rows):
        return f"reproduces, but for {counted(misses, 'misprint')}"
    if misses == scored:
        return "does not reproduce"
    return "mostly reproduces" if misses <= FEW * scored else "partly reproduces"


def shortfalls(rows: pd.DataFrame) -> dict[str, str]:
    """The verdict on each exhibit that does not reproduce in full."""
    exhibits = _of_whole_exhibits(rows).groupby("exhibit", sort=False)
    return {str(name): verdict(part) for name, part in exhibits if falls_short(part)}


def reproducing(rows: pd.DataFrame) -> str:
    """How many exhibits reproduce, of those that have something to compare."""
    scored = _of_whole_exhibits(rows)["exhibit"].nunique()
    return f"{scored - len(shortfalls(rows))} of {scored}"


def share(rows: pd.DataFrame, kind: str) -> str:
    """How many of the comparable numbers, or claims, match. The text is empty if there are none."""
    scored = compared(rows[rows["kind"] == kind])
    if scored.empty:
        return ""
    return f"{len(scored) - len(differing(scored)):,} of {len(scored):,}"


def counts(rows: pd.DataFrame) -> str:
    numbers = share(rows, NUMBER)
    claims = share(rows, CLAIM)
    not_comparable = left_out(rows)
    parts = []
    if numbers:
        parts.append(f"{numbers} printed numbers match")
    if claims:
        parts.append(f"{claims} claims are within our bounds")
    if not_comparable:
        parts.append(f"{not_comparable} not comparable")
    return "; ".join(parts)


def shown(rows: pd.DataFrame) -> list[pd.DataFrame]:
    """A table of the printed numbers and one of the claims, with no more digits than the comparison needs."""
    rows = rows.assign(ours=list(map(_shortened, rows["reproduced"], rows["published"])))
    tables = []
    for kind, headers in HEADERS.items():
        part = rows[rows["kind"] == kind]
        if not part.empty:
            tables.append(part[[*headers, "ours", "tolerance", "verdict"]].rename(columns=headers))
    return tables


def _shortened(ours: str, theirs: str) -> str:
    """Our number with one decimal more than the paper's, and with at least three if it is below 10."""
    if "." not in ours:  # such as 3 or 1e-08
        return ours
    decimals = len(theirs.partition(".")[2]) + 1
    if abs(float(ours)) < 10:
        decimals = max(decimals, 3)
    return f"{float(ours):.{decimals}f}"
