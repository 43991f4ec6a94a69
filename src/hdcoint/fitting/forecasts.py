"""Forecasts of the levels, with Gaussian intervals (Lütkepohl 2005, §6.5)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import scipy

from hdcoint.canonical.regressors import DETERMINISTIC
from hdcoint.fitting import fit_cautions, responses, weights
from hdcoint.fitting.likelihood import Fitted
from hdcoint.inference.results import Result, printed_table
from hdcoint.panels import spacing
from hdcoint.panels.faults import row_name
from hdcoint.text import counted, percent

# A printed forecast has the decimals that give its narrowest margin this many digits.
MARGIN_DIGITS = 2
NOTE = (
    "The intervals take the estimates as exact, and the errors as Gaussian. For the prices of assets, the last "
    "value is hard to beat."
)


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Forecast(Result):
    """Each table has a row for each step, and a column for each series."""

    mean: pd.DataFrame
    lower: pd.DataFrame
    upper: pd.DataFrame
    unit: str
    _past: pd.DataFrame

    def plot(self, series: Any = None) -> Any:
        """A figure with a panel for each of the named series."""
        from hdcoint.plots import paths  # slow to load

        shown = weights.chosen(series, self.mean.columns, paths.MOST_PANELS)
        past, mean, lower, upper = (
            each.iloc[:, shown] for each in (self._past, self.mean, self.lower, self.upper)
        )
        return paths.plot_forecast(past, mean, lower, upper, percent(1 - self.level), self.unit)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"dates": self._dates}

    @property
    def _dates(self) -> list[str]:
        return [row_name(self.mean.index, row) for row in range(len(self.mean))]

    def _lines(self) -> list[str]:
        means = self.mean.to_numpy().T
        margins = self.upper.to_numpy().T - means
        columns = [_with_margins(mean, margin) for mean, margin in zip(means, margins, strict=True)]
        cells = pd.DataFrame(columns, self.names, self._dates).T
        title = f"Forecasts for {counted(len(cells), self.unit)}, with {percent(1 - self.level)} intervals:"
        return [title, *printed_table(cells)]


def _with_margins(means: np.ndarray, margins: np.ndarray) -> list[str]:
    decimals = max(MARGIN_DIGITS - 1 - math.floor(math.log10(margins[0])), 0)
    return [
        f"{mean:.{decimals}f} ± {margin:.{decimals}f}" for mean, margin in zip(means, margins, strict=True)
    ]


def of(fitted: Fitted, steps: int, level: float) -> Forecast:
    panel = fitted.panel
    mean = _continued(fitted, steps) * panel.scale
    # The error after h steps is the sum of the responses to h uncorrelated shocks.
    variances = (
        np.square(responses.moving_average(fitted, steps - 1, orthogonal=True)).sum(axis=2).cumsum(axis=0)
    )
    margin = scipy.special.ndtri(1 - level / 2) * np.sqrt(variances)

    dates = spacing.following(panel.dates, steps)
    return Forecast(
        mean=pd.DataFrame(mean, dates, panel.labels),
        lower=pd.DataFrame(mean - margin, dates, panel.labels),
        upper=pd.DataFrame(mean + margin, dates, panel.labels),
        unit=panel.spacing.unit,
        _past=panel.frame(),
        N=panel.n,
        T=panel.t,
        names=panel.names,
        level=level,
        notes=(NOTE,),
        warnings=tuple(fit_cautions.of_forecast(fitted)),
    )


def _continued(fitted: Fitted, steps: int) -> np.ndarray:
    """The next levels of the VAR, without shocks."""
    matrices = fitted.estimates.var_matrices
    k = len(matrices)
    path = np.vstack([fitted.panel.values[-k:], _future_terms(fitted, steps)])
    for row in range(k, k + steps):
        for lag, matrix in enumerate(matrices, start=1):
            path[row] += path[row - lag] @ matrix
    return path[k:]


def _future_terms(fitted: Fitted, steps: int) -> np.ndarray:
    """The deterministic part of each future row.

    In the sample, it is what the lags and the residual leave of a row. That is exactly a combination of the terms.
    """
    levels = fitted.panel.values
    k = fitted.model.k
    left = levels[k:] - fitted.estimates.residuals
    for lag, matrix in enumerate(fitted.estimates.var_matrices, start=1):
        left -= levels[k - lag : -lag] @ matrix

    past = fitted.panel.spacing.places
    places = np.append(past, past[-1] + 1 + np.arange(steps))
    dummies = spacing.seasonal_dummies(places, seasons=fitted.model.others.shape[1] + 1)
    free, restricted = DETERMINISTIC[fitted.model.deterministic]
    time = np.arange(len(places)) / len(levels)
    terms = np.hstack([time[:, None] ** np.array(free + restricted), dummies])
    coefficients = np.linalg.lstsq(terms[k:-steps], left)[0]
    return terms[-steps:] @ coefficients
