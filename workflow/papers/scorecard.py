"""The exhibits' scores, gathered, with the known reason for each row that is not a match, and put into words."""

import json
import re
from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from exhibits.values import PUBLISHED
from hdcoint.reports.blocks import Block, Text
from hdcoint.text import counted
from papers import designs
from papers.scoring import TOLERANCE_OF_CLAIMS
from papers.vocabulary import (
    CLAIM,
    DIFFERS,
    INFERRED,
    MATCH,
    NARROW_MATCH,
    NOT_COMPARABLE,
    NOT_RUN,
    NUMBER,
    REPEAT,
    TEXT,
)

COLUMNS = ["exhibit", "cell", "published", "reproduced", "tolerance", "verdict"]
REASONS = PUBLISHED / "reasons.csv"
# The reason for a row that an edited config does not compute.
CHANGED = "The config changes the paper's design, or leaves out this part of it."
NO_RESULTS = "It has no current results: the run left it out, or its data is missing."
# An exhibit "mostly" reproduces when at most this share of its rows differ. The share is a judgement.
FEW = 0.1
# The columns of `gather` beyond those of scorecard.csv.
FURTHER = ["reason", "misprint", "changed", "kind", "reading", "text", "section", "says", "bound", "narrowly"]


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
            rows.append({"exhibit": path.stem, "reading": TEXT, **row, **explained})
    return pd.DataFrame(rows, columns=COLUMNS + FURTHER, dtype=str)


def _explanation(exhibit: str, cell: str, reasons: list[dict]) -> dict[str, str]:
    """The first reason that applies, and whether it is a misprint. The file gives exhibits and cells as regular expressions."""
    for known in reasons:
        if re.fullmatch(known["exhibit"], exhibit) and re.search(known["cells"], cell):
            return {"reason": known["reason"], "misprint": known["misprint"]}
    return {"reason": "No reason established."}


def reasons(rows: pd.DataFrame, not_run: Iterable[str]) -> pd.DataFrame:
    """The rows that are no match, and then a row for each of the papers' exhibits that has not run."""
    columns = [*COLUMNS, "reason", "kind", "reading"]
    misses = rows.loc[rows["verdict"] != MATCH, columns].to_dict("records")
    absent = [
        {"exhibit": name, "verdict": NOT_RUN, "reason": NO_RESULTS}
        for name in not_run
        if designs.is_a_papers(name)
    ]
    return pd.DataFrame(misses + absent, columns=columns)


def _by_text(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows of runs under the papers' text. Every count and every verdict is of these alone."""
    return rows[rows["reading"] == TEXT]


def inferred(rows: pd.DataFrame) -> str:
    """How many numbers match under an inferred reading. The text is empty if there are none."""
    scored = rows[(rows["reading"] == INFERRED) & (rows["verdict"] != NOT_COMPARABLE)]
    if scored.empty:
        return ""
    return f"{(scored['verdict'] == MATCH).sum()} of {len(scored)} match under an inferred reading"


def compared(rows: pd.DataFrame) -> pd.DataFrame:
    rows = _by_text(rows)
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
    return len(_by_text(rows)) - len(compared(rows))


def differing(rows: pd.DataFrame) -> pd.DataFrame:
    rows = _by_text(rows)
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
    if _by_text(rows).empty:
        return "inferred, and not counted"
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
        match = "number matches" if numbers.endswith(" of 1") else "numbers match"
        parts.append(f"{numbers} printed {match}")
    if claims:
        are = "claim is" if claims.endswith(" of 1") else "claims are"
        parts.append(f"{claims} {are} within our bounds")
    if not_comparable:
        parts.append(f"{not_comparable} not comparable")
    return "; ".join(parts)


def shown(rows: pd.DataFrame) -> list[Block]:
    """A table of the printed numbers, and one for each statement of the paper. They have no more digits than they need."""
    rows = rows.assign(ours=list(map(_shortened, rows["reproduced"], rows["published"])))
    rows["verdict"] = rows["verdict"].where(rows["narrowly"] != "yes", NARROW_MATCH)
    rows["verdict"] = rows["verdict"].where(rows["reading"] == TEXT, rows["verdict"] + f" ({INFERRED})")
    last = ["ours", "tolerance", "verdict"]
    blocks: list[Block] = []
    numbers = rows[rows["kind"] == NUMBER]
    if not numbers.empty:
        blocks.append(numbers[["cell", "published", *last]].rename(columns={"cell": "printed number"}))
    claims = rows[rows["kind"] == CLAIM].fillna({"says": ""})
    for (section, says), part in claims.groupby(["section", "says"], sort=False):
        if section:
            blocks.append(
                Text(f"The paper's {section}, in our words: {says}" if says else f"The paper's {section}:")
            )
        blocks.append(
            part[["text", "bound", *last]].rename(columns={"text": "what we measure", "bound": "the bound"})
        )
    if not claims.empty:
        blocks.append(Text(TOLERANCE_OF_CLAIMS, kind="caption"))
    return blocks


def _shortened(ours: str, theirs: str) -> str:
    """Our number with one decimal more than the paper's, and with at least three if it is below 10."""
    if "." not in ours:  # such as 3 or 1e-08
        return ours
    decimals = len(theirs.partition(".")[2]) + 1
    if abs(float(ours)) < 10:
        decimals = max(decimals, 3)
    return f"{float(ours):.{decimals}f}"
