"""The cointegrating vectors β and their loadings α, in the data's units."""

import numpy as np
import pandas as pd

from hdcoint.canonical.qr import Angles
from hdcoint.canonical.regressors import DETERMINISTIC, TERM_NAMES
from hdcoint.panels.panel import Panel


def tables(panel: Panel, angles: Angles, k: int, deterministic: str) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Johansen's α and β, with a column for each eigenvalue. A restricted term is a last row of β."""
    n = panel.n
    observations = panel.t + 1 - k
    # Johansen scales β so that β′S₁₁β = I. His S are means over the observations, where the angles have sums.
    alpha, beta = angles.reduced_rank(n)
    beta = beta * observations**0.5
    alpha = alpha / observations**0.5
    signs = _signs(beta[:n], panel.differences)

    beta = to_data_units(panel, k, deterministic) @ beta
    alpha = alpha * panel.scale[:, None]
    alpha_table = pd.DataFrame(alpha * signs, panel.labels, relation_names(n))
    beta_table = pd.DataFrame(beta * signs, row_labels(panel, deterministic), relation_names(n))
    return alpha_table, beta_table


def relation_names(count: int) -> list[str]:
    return [f"relation {j + 1}" for j in range(count)]


def row_labels(panel: Panel, deterministic: str) -> pd.Index:
    """The series, and then any restricted term."""
    _, restricted = DETERMINISTIC[deterministic]
    if not restricted:
        return panel.labels
    (power,) = restricted
    return pd.Index([*panel.labels, TERM_NAMES[power]], tupleize_cols=False)


def to_data_units(panel: Panel, k: int, deterministic: str) -> np.ndarray:
    """The matrix that turns weights on the regressions' levels, which are centred and scaled, into weights on the data."""
    n = panel.n
    _, restricted = DETERMINISTIC[deterministic]
    units = np.eye(n + len(restricted))
    units[:n, :n] /= panel.scale
    if restricted == (0,):  # the constant takes up the means of the lagged levels
        units[n, :n] = -panel.values[k - 1 : -1].mean(axis=0)
    if restricted == (1,):  # the trend ran from −1 to 1
        units[n, n] = 2 / (panel.t - k)
    return units


def _signs(vectors: np.ndarray, differences: np.ndarray) -> np.ndarray:
    """For each vector, the sign of its weight on the series that moves its spread most."""
    moves = vectors * differences.std(axis=0)[:, None]
    leaders = abs(moves).argmax(axis=0)
    return np.sign(moves[leaders, np.arange(len(leaders))])
