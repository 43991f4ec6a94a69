"""What BGK says in prose."""

import hdcoint
from exhibits.inputs import Inputs
from papers.claims.common import Claims, about, outliers
from papers.scoring import Claim


@about("§4.2", "bgk_fig2", says="Two eigenvalues stand apart, and the test rejects at 1% for each r.")
def _two_spikes(inputs: Inputs) -> Claims:
    spectrum = inputs.data_spectrum("bgk_example", 2)
    yield Claim("separated eigenvalues", outliers(spectrum), "=", 2, stated=True)
    panel = inputs.panels["bgk_example"]
    pvalues = [hdcoint.bykhovskaya_gorin(panel, 2, r).pvalue for r in range(1, 11)]
    yield Claim("largest p-value for r = 1 … 10", max(pvalues), "≤", 0.01)
