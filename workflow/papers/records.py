"""An exhibit's record: its caption and its rows of the scorecard."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import hdcoint
from exhibits.inputs import Inputs, NotInDesignError, Spectrum
from exhibits.values import Entry, Value, published
from hdcoint.distributions import edges
from hdcoint.distributions.airy import LARGEST_R
from papers import scoring
from papers.claims import CLAIMS

if TYPE_CHECKING:
    import pandas as pd

# How the headers of a CSV file read in a table.
HEADERS = {"stat": "statistic", "pvalue": "p-value", "simulated pvalue": "simulated p-value"}


def record(inputs: Inputs, values: Mapping[str, Value]) -> dict[str, Any]:
    rows = scoring.score_numbers(published(inputs.name), values)
    if inputs.name in CLAIMS:
        rows += _claim_rows(inputs)
    return {"caption": inputs.caption(), "rows": rows}


def _claim_rows(inputs: Inputs) -> list[dict[str, Any]]:
    """A row for each claim, or a single row that is not comparable if the config lacks the paper's design."""
    section, kind, claims = CLAIMS[inputs.name]
    try:
        if inputs.spec["kind"] != kind:
            raise NotInDesignError(f"no {kind} exhibit")
        return [scoring.score_claim(claim, section) for claim in claims(inputs)]
    except NotInDesignError as error:
        text = f"the config no longer has the paper's design ({error}); claims checked"
        return [scoring.score_claim(scoring.Claim(text, 0, "≥", 1, comparable=False), section)]


def compared(table: "pd.DataFrame", rows: list[dict[str, Any]]) -> dict[str, list]:
    """The table's ``header`` and ``body``. An entry is our text, then the paper's and the verdict, or two empty strings."""
    scored = {row["cell"]: row for row in rows}

    def beside_the_paper(entry: object) -> list[str]:
        if isinstance(entry, Entry) and entry.cell in scored:
            row = scored[entry.cell]
            return [entry.text, row["published"], row["verdict"]]
        return [str(entry), "", ""]

    lines = table.astype(object).fillna("").to_numpy()
    return {
        "header": [HEADERS.get(name, name) for name in table.columns],
        "body": [[beside_the_paper(entry) for entry in line] for line in lines],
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
