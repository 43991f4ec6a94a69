"""What BGK says in prose."""

import hdcoint
from exhibits.inputs import Inputs
from papers.claims.common import Claims, about, outliers
from papers.scoring import Claim


@about("§4.2", "data_spectra", "bgk_fig2")
def _two_spikes(inputs: Inputs) -> Claims:
    yield Claim(
        "separated eigenvalues", outliers(inputs.data_spectrum("simulated_var2", 2)), "=", 2, stated=True
    )
    pvalues = [hdcoint.bykhovskaya_gorin(inputs.panels["simulated_var2"], 2, r).pvalue for r in range(1, 11)]
    yield Claim("largest p-value for r = 1 … 10", max(pvalues), "≤", 0.01)
