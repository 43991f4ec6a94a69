"""The cointegrating vectors β and their loadings α, in the data's units."""

import numpy as np
import pandas as pd

from hdcoint.canonical.qr import Angles
from hdcoint.canonical.regressors import DETERMINISTIC, TERM_NAMES
from hdcoint.panels.panel import Panel


def estimates(panel: Panel, angles: Angles, k: int, deterministic: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Johansen's α and β, with a column for each eigenvalue. A restricted term is a last row of β."""
    n = panel.n
    observations = panel.t + 1 - k
    # Johansen's S are means over the observations. He scales β so that β′S₁₁β = I, and then α = S₀₁β.
    _, vectors = angles.weights()
    beta = vectors * observations**0.5
    alpha = angles.cross_products() @ beta / observations
    signs = _signs(beta[:n], panel.differences)

    # The regressors were centred and scaled, which the rest undoes.
    rows = panel.labels
    _, restricted = DETERMINISTIC[deterministic]
    if restricted:
        (power,) = restricted
        rows = pd.Index([*rows, TERM_NAMES[power]], tupleize_cols=False)
        if power == 0:  # the constant takes up the means of the lagged levels
            means = panel.values[k - 1 : -1].mean(axis=0)
            beta[n] = beta[n] - means @ beta[:n]
        else:  # the trend ran from −1 to 1
            beta[n] = beta[n] * 2 / (observations - 1)
    beta[:n] /= panel.scale[:, None]
    columns = [f"relation {j + 1}" for j in range(n)]
    alpha_table = pd.DataFrame(alpha * signs * panel.scale[:, None], panel.labels, columns)
    beta_table = pd.DataFrame(beta * signs, rows, columns)
    return alpha_table, beta_table


def _signs(vectors: np.ndarray, differences: np.ndarray) -> np.ndarray:
    """For each vector, the sign of its weight on the series that moves its spread most."""
    moves = vectors * differences.std(axis=0)[:, None]
    leaders = abs(moves).argmax(axis=0)
    return np.sign(moves[leaders, np.arange(len(leaders))])
