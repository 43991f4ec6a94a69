"""How the levels respond to a shock, step by step."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from hdcoint.fitting import weights
from hdcoint.fitting.likelihood import Fitted
from hdcoint.inference.results import Result, printed_table
from hdcoint.text import counted

# The summary has at most this many series.
MOST_ROWS = 20


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Responses(Result):
    """``values[h, i, j]`` is the response of series i, h rows after a shock to series j."""

    values: np.ndarray
    orthogonal: bool
    unit: str
    _labels: pd.Index

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        return np.array(self.values, dtype, copy=copy)

    def to_shock(self, name: Any) -> pd.DataFrame:
        """The responses to a shock to that series, with a row for each step from 0."""
        (shock,) = weights.positions([name], self._labels)
        return pd.DataFrame(self.values[:, :, shock], columns=self._labels).rename_axis("step")

    def plot(self, shocks: Any = None, series: Any = None) -> Any:
        """A figure with a panel for each of the named shocks, and a line for each of the named series."""
        from hdcoint.plots import paths  # slow to load

        of_shocks = weights.chosen(shocks, self._labels, paths.MOST_PANELS)
        of_series = weights.chosen(series, self._labels, paths.MOST_LINES)
        names = [self.names[each] for each in of_series]
        panels = [(self.names[shock], self.values[:, of_series, shock]) for shock in of_shocks]
        return paths.plot_responses(panels, names, self._shock, self.unit)

    @property
    def _shock(self) -> str:
        return "one standard deviation" if self.orthogonal else "one unit"

    def _lines(self) -> list[str]:
        steps = len(self.values) - 1
        when = f"{counted(steps, self.unit)} after" if steps else "at the time of"
        last = pd.DataFrame(self.values[-1], self.names, self.names).map("{:.3g}".format)
        return [
            f"The response of each row's series, {when} a shock of {self._shock} to each column's:",
            *printed_table(last, MOST_ROWS),
        ]


def moving_average(fitted: Fitted, steps: int, orthogonal: bool) -> np.ndarray:
    """Φ₀ … Φ_steps of X_t = Σ Φ_h ε_{t−h}, in the data's units. If ``orthogonal``, the ε have the covariance I."""
    scale = fitted.panel.scale
    matrices = fitted.estimates.var_matrices
    if orthogonal:
        impact = np.linalg.cholesky(fitted.estimates.covariance)
    else:
        impact = np.diag(1 / scale)
    responses = np.zeros((steps + 1, *impact.shape))
    responses[0] = impact
    for step in range(1, steps + 1):
        for lag, matrix in enumerate(matrices[:step], start=1):
            responses[step] += matrix.T @ responses[step - lag]
    return responses * scale[:, None]


def of(fitted: Fitted, steps: int, orthogonal: bool, level: float) -> Responses:
    panel = fitted.panel
    notes = ["The shocks are made uncorrelated in the order of the columns, so that order matters."]
    return Responses(
        values=moving_average(fitted, steps, orthogonal),
        orthogonal=orthogonal,
        unit=panel.spacing.unit,
        _labels=panel.labels,
        N=panel.n,
        T=panel.t,
        names=panel.names,
        level=level,
        notes=tuple(notes) if orthogonal else (),
    )
