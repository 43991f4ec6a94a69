"""An exhibit's record: its label, its caption and its rows of the scorecard."""

from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any

import hdcoint
from exhibits.inputs import Inputs, Spectrum
from exhibits.values import Entry, Value, published
from hdcoint.distributions import edges
from hdcoint.distributions.airy import LARGEST_R
from papers import designs, references, scoring
from papers.claims import CLAIMS
from papers.designs import Match
from papers.vocabulary import NARROW_MATCH

if TYPE_CHECKING:
    import pandas as pd

# How the headers of a CSV file read in a table.
HEADERS = {"stat": "statistic", "pvalue": "p-value", "simulated pvalue": "simulated p-value"}
# What a caption adds where the config has changed the paper's design, or has added to it.
CHANGED = "The config changes this exhibit, so it is not the paper's, and the words before may no longer fit."
ADDED = "The config adds to this exhibit. The additions are not the paper's, and are not scored."


def match(inputs: Inputs) -> Match | None:
    """How the exhibit stands to its paper. An exhibit that is no paper's has None."""
    return designs.match(inputs) if designs.is_a_papers(inputs.name) else None


def record(inputs: Inputs, found: Match | None, values: Mapping[str, Value]) -> dict[str, Any]:
    """``values`` are the numbers of ``found.inputs``, by cell."""
    caption = inputs.caption()
    if found is None:
        return {"label": "", "caption": caption, "rows": []}
    rows = scoring.score_numbers(published(inputs.name), values)
    if found.inputs is None or not found.whole:
        return {"label": "", "caption": f"{caption} {CHANGED}", "rows": [*rows, scoring.changed_design()]}
    for statement in CLAIMS.get(inputs.name, []):
        claims = statement.measure(found.inputs)
        rows += [scoring.score_claim(claim, statement.section, statement.says) for claim in claims]
    if found.added:
        caption += f" {ADDED}"
    return {"label": references.label(inputs.name), "caption": caption, "rows": rows}


def table_of_claims(rows: list[dict[str, Any]]) -> "pd.DataFrame":
    """The table of a paper's remarks, which is the list of its claims."""
    import pandas as pd

    lines = [
        {
            "the paper says": f"{row['section']}: {row['says']}" if row["says"] else "",
            "what we measure": row["text"],
            "bound": row["bound"],
            "ours": row["reproduced"] and f"{float(row['reproduced']):.3g}",
            "tolerance": row["tolerance"],
            "verdict": NARROW_MATCH if row.get("narrowly") == "yes" else row["verdict"],
        }
        for row in rows
    ]
    return pd.DataFrame(lines)


def entries(table: "pd.DataFrame") -> list[Entry]:
    return [entry for entry in table.to_numpy(object).flat if isinstance(entry, Entry)]


def rows_by_entry(papers_table: "pd.DataFrame", rows: list[dict[str, Any]]) -> dict[Hashable, dict[str, Any]]:
    """The row of the scorecard for each entry of the paper's own table, by the entry's key."""
    by_cell = {row["cell"]: row for row in rows}
    return {entry.key: by_cell[entry.cell] for entry in entries(papers_table) if entry.cell in by_cell}


def with_published(table: "pd.DataFrame", scored: Mapping[Hashable, dict[str, Any]]) -> "pd.DataFrame":
    """The table, and then a column of the paper's numbers for each column that has any."""

    def published_number(entry: object) -> str:
        return scored[entry.key]["published"] if isinstance(entry, Entry) and entry.key in scored else ""

    theirs = table.map(published_number)
    return table.join(theirs.loc[:, (theirs != "").any()].add_prefix("published "))


def compared(table: "pd.DataFrame", scored: Mapping[Hashable, dict[str, Any]]) -> dict[str, Any]:
    """The table's ``header``, its ``body``, and a sentence on its ``errors``. ``scored`` is from `rows_by_entry`.

    An entry of the body is our text, then the paper's and the verdict, or two empty strings. The first ``keys``
    columns only name the rows.
    """
    # Where brackets hold the paper's numbers, ours have their errors after a sign.
    with_error = "{} ± {}" if scored else "{} ({})"
    errors = ""
    if any(entry.printed for entry in entries(table)):
        errors = f"Monte Carlo standard errors {'follow ±' if scored else 'are in brackets'}."

    def beside_the_paper(entry: object) -> list[str]:
        if not isinstance(entry, Entry):
            return [str(entry), "", ""]
        value, error = entry.printed or (entry.text, "")
        ours = with_error.format(value, error) if error else value
        row = scored.get(entry.key)
        return [ours, row["published"], row["verdict"]] if row else [ours, "", ""]

    lines = table.astype(object).fillna("").to_numpy()
    has_entries = [any(isinstance(entry, Entry) for entry in column) for column in lines.T]
    return {
        "keys": has_entries.index(True) if any(has_entries) else 1,
        "header": [HEADERS.get(name, name) for name in table.columns],
        "body": [[beside_the_paper(entry) for entry in line] for line in lines],
        "errors": errors,
    }


def spectrum_values(inputs: Inputs) -> dict[str, Value]:
    """The numbers that the papers quote beside a figure of a data set's spectrum."""
    values = {}
    for dataset in inputs.panels:
        for k in inputs.spec["k"]:
            for name, number in _quoted(inputs.data_spectrum(dataset, k)).items():
                values[f"{dataset}, k = {k}, {name}"] = Value(float(number))
    return values


def _quoted(spectrum: Spectrum) -> dict[str, Any]:
    eigenvalues = spectrum.eigenvalues
    n = len(eigenvalues)
    statistics = {
        f"r = {r}, statistic": edges.statistic(eigenvalues[:r], n, spectrum.t, spectrum.k)
        for r in range(1, LARGEST_R + 1)
    }
    shifted = edges.statistic(eigenvalues[:1], n, spectrum.t, spectrum.k, finite_sample=True)
    _, upper_edge = spectrum.law.support()
    return statistics | {
        "statistic with the shifts": shifted,
        "its Airy₁ probability": hdcoint.airy_sum(1).cdf(shifted),
        "largest eigenvalue": eigenvalues[0],
        "upper edge": upper_edge,
        "c": n / spectrum.t,
    }
