"""What BGK says in prose."""

import hdcoint
from exhibits.inputs import Inputs
from papers.claims.common import Claims, about, outliers
from papers.scoring import Claim


@about("§4.2", "bgk_fig2")
def _two_spikes(inputs: Inputs) -> Claims:
    spectrum = inputs.data_spectrum("simulated_var2", 2)
    yield Claim("separated eigenvalues", outliers(spectrum), "=", 2, stated=True)
    panel = inputs.panels["simulated_var2"]
    pvalues = [hdcoint.bykhovskaya_gorin(panel, 2, r).pvalue for r in range(1, 11)]
    yield Claim("largest p-value for r = 1 … 10", max(pvalues), "≤", 0.01)
