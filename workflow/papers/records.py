"""An exhibit's record: its caption and its rows of the scorecard."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import hdcoint
from exhibits.inputs import Inputs, NotInDesignError
from exhibits.values import Entry, Value, published
from hdcoint.distributions import edges
from papers import scoring
from papers.claims import CLAIMS

if TYPE_CHECKING:
    import pandas as pd

# How the headers of a CSV file read in a table.
HEADERS = {"stat": "statistic", "pvalue": "p-value", "simulated pvalue": "simulated p-value"}


def record(inputs: Inputs, values: Mapping[str, Value]) -> dict[str, Any]:
    rows = scoring.score_numbers(published(inputs.name), values)
    if inputs.name in CLAIMS:
        section, kind, claims = CLAIMS[inputs.name]
        try:
            if inputs.spec["kind"] != kind:
                raise NotInDesignError(f"no {kind} exhibit")
            rows += [scoring.score_claim(claim, section) for claim in claims(inputs)]
        except NotInDesignError as error:
            text = f"the config no longer has the paper's design ({error}); claims checked"
            rows.append(scoring.score_claim(scoring.Claim(text, 0, "≥", 1, comparable=False), section))
    return {"caption": inputs.caption(), "rows": rows}


def compared(table: "pd.DataFrame", rows: list[dict[str, Any]]) -> dict[str, list]:
    """The table's ``header`` and ``body``. An entry is our text, then the paper's and the verdict, or two empty strings."""
    scored = {row["cell"]: [row["published"], row["verdict"]] for row in rows}
    return {
        "header": [HEADERS.get(name, name) for name in table.columns],
        "body": [
            [
                [str(entry), *scored.get(entry.cell if isinstance(entry, Entry) else "", ["", ""])]
                for entry in line
            ]
            for line in table.astype(object).fillna("").to_numpy()
        ],
    }


def spectrum_values(inputs: Inputs) -> dict[str, Value]:
    """The numbers that the papers quote beside a figure of a data set's spectrum."""
    values: dict[str, Value] = {}
    for dataset in inputs.panels:
        for k in inputs.spec["k"]:
            spectrum = inputs.data_spectrum(dataset, k)
            n, largest = len(spectrum.eigenvalues), spectrum.eigenvalues
            shifted = edges.statistic(largest[:1], n, spectrum.t, k, finite_sample=True)
            found = {
                f"r = {r}, statistic": edges.statistic(largest[:r], n, spectrum.t, k) for r in range(1, 11)
            } | {
                "statistic with the shifts": shifted,
                "its Airy₁ probability": hdcoint.airy_sum(1).cdf(shifted),
                "largest eigenvalue": largest[0],
                "upper edge": spectrum.law.support()[1],
                "c": n / spectrum.t,
            }
            values |= {f"{dataset}, k = {k}, {name}": Value(float(value)) for name, value in found.items()}
    return values
