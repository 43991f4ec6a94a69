"""When the Bykhovskaya–Gorin test calls itself unreliable. These checks are ours, and they move no p-value."""

import numpy as np

from hdcoint.canonical import regressors
from hdcoint.distributions.wachter import null_law
from hdcoint.inference import pvalues
from hdcoint.panels.autocorrelation import autocorrelated, beyond
from hdcoint.panels.panel import Panel
from hdcoint.panels.volatility import volatility
from hdcoint.runtime.option_names import robust_test_name

# The three thresholds are judgements. docs/reliability.md counts how often the checks speak up on the papers' designs.
# If more than this share of the eigenvalues stand out, more relations hide below the edge, so all spreads are allowed for.
MOST_OUTLIERS = 1 / 3
# The volatility of the residuals can be judged if their degrees of freedom exceed N by this many.
SPARE_DATES = 10
# The autocorrelation of the residuals can be judged with this many dates for each regressor.
DATES_PER_REGRESSOR = 2


def failed_assumptions(panel: Panel, k: int, method: str) -> dict[str, str]:
    """Which assumptions visibly fail, in a few words, each with its warning."""
    volatility_warnings = pvalues.changing_volatility(method, panel)
    share = autocorrelated(panel.differences, k)
    if not volatility_warnings and not share:
        return {}
    # The model's own lags and relations can cause both symptoms, so each must remain once those are allowed for.
    known = _model_regressors(panel, k)
    failed = {}
    if volatility_warnings and _volatility_remains(panel, k, known):
        failed["volatility changes"] = volatility_warnings[0]
    if share and _autocorrelation_remains(panel, k, known):
        failed["the series have short-run dynamics"] = (
            f"The differences of {share:.0%} of the series are autocorrelated beyond what k = {k} allows. "
            f"All three p-values can then be far too small. Use {robust_test_name()}."
        )
    return failed


def _volatility_remains(panel: Panel, k: int, known: np.ndarray) -> bool:
    """Whether the residuals on the known regressors change in volatility, or are too few to tell."""
    dates, columns = known.shape
    if dates < columns + panel.n + SPARE_DATES:
        return True
    residuals = regressors.less(known, panel.differences[k + 1 :])
    return volatility(residuals).changes


def _autocorrelation_remains(panel: Panel, k: int, known: np.ndarray) -> bool:
    """Whether the residuals on the known regressors are autocorrelated, or are too few to tell."""
    dates, columns = known.shape
    if dates < DATES_PER_REGRESSOR * columns:
        return True
    return beyond(panel.differences, k, known)


def _model_regressors(panel: Panel, k: int) -> np.ndarray:
    """An orthonormal basis, from date k + 1 on, of a line, the k − 1 lags, and the spreads whose eigenvalues stand out."""
    t = panel.t
    angles = panel.decomposed(k)
    _, upper_edge = null_law(panel.n, t, k).support()
    outliers = angles.eigenvalues > upper_edge
    if outliers.mean() > MOST_OUTLIERS:
        outliers[:] = True
    _, vectors = angles.weights()
    spreads = regressors.demean(panel.values[k + 1 : t]) @ vectors[:, outliers]
    lags = [panel.differences[k + 1 - lag : t - lag] for lag in range(1, k)]
    columns = np.hstack([regressors.line(len(spreads)), *lags, spreads])
    return np.linalg.qr(columns).Q
