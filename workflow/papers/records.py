"""An exhibit's record: its caption and its rows of the scorecard."""

from collections.abc import Mapping

import hdcoint
from hdcoint.distributions import edges
from papers import scoring
from papers.claims import CLAIMS
from papers.inputs import Inputs
from papers.scoring import Value


def record(inputs: Inputs, values: Mapping[str, Value]) -> dict[str, object]:
    rows = scoring.score_numbers(scoring.published(inputs.name), values)
    if inputs.name in CLAIMS:
        try:
            rows += map(scoring.score_claim, CLAIMS[inputs.name](inputs))
        except (LookupError, ValueError) as error:
            # The claims are about the paper's design, which a user may have edited.
            text = f"the config no longer has the paper's design ({error}); claims checked"
            rows.append(scoring.score_claim(scoring.Claim(text, 0, "≥", 1, comparable=False)))
    return {"caption": inputs.caption(), "rows": rows}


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
