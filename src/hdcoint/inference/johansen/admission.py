"""From a user's data and options to the model that Johansen's tests fit."""

from dataclasses import replace
from typing import Any

import pandas as pd

from hdcoint.canonical import regressors
from hdcoint.canonical.qr import Angles
from hdcoint.inference import arguments
from hdcoint.inference.johansen import vecm
from hdcoint.panels.frames import as_frame
from hdcoint.panels.panel import Panel
from hdcoint.panels.prepare import prepare
from hdcoint.text import listing


def admit(
    data: Any,
    k: int | str,
    deterministic: str,
    seasons: int | None = None,
    exog: Any = None,
    weighted: bool = False,
) -> tuple[Panel, pd.DataFrame, vecm.Vecm]:
    """The data, its other regressors and its model. Whatever would stop the test is refused here."""
    criterion = k if isinstance(k, str) else None
    if criterion is not None and criterion not in vecm.CRITERIA:
        raise ValueError(
            f"k must be a whole number of at least 1, or one of {', '.join(vecm.CRITERIA)}, not {k!r}."
        )
    order = 1 if criterion else arguments.count("k", k)
    arguments.choice("deterministic", deterministic, regressors.DETERMINISTIC)
    panel = prepare(data, least_series=1)
    others = _other_regressors(panel.dates, seasons, exog)
    largest = arguments.johansen_dimensions(panel.n, panel.t, order, deterministic, others.shape[1])
    model = vecm.Vecm(panel.values, others.to_numpy(), order, deterministic)
    if idle := list(dict.fromkeys(others.columns[~others.iloc[model.k :].any()])):
        raise ValueError(
            f"Zero after the first k = {model.k} rows, which serve as initial values: {listing(idle)}. Drop them."
        )
    checked_angles(panel, others, model)
    model = model.weighted() if weighted else model
    if criterion:
        longest = replace(model, k=min(vecm.most_lags(panel.n, panel.t), largest))
        model = replace(model, k=longest.best_order(criterion))
    return panel, others, model


def checked_angles(panel: Panel, others: pd.DataFrame, model: vecm.Vecm) -> Angles:
    terms = regressors.DETERMINISTIC[model.deterministic]
    free, restricted = ([("the constant", "the trend")[p] for p in powers] for powers in terms)
    labels = [*others.columns, *free, *panel.names * (model.k + 1), *restricted]
    return panel.angles(model.blocks(panel.values), labels)


def _other_regressors(dates: pd.Index, seasons: int | None, exog: Any) -> pd.DataFrame:
    rows = len(dates)
    columns = [pd.DataFrame(index=range(rows))]
    if seasons is not None:
        seasons = min(arguments.count("seasons", seasons, 2), rows)
        dummies = vecm.seasonal_dummies(rows, seasons)
        columns.append(pd.DataFrame(dummies, columns=["the seasonal dummies"] * (seasons - 1)))
    if exog is not None:
        frame = as_frame(exog, "exog").add_prefix("exog ")
        if len(frame) != rows:
            raise ValueError(f"exog has {len(frame)} rows and the data {rows}. Give it a row for every date.")
        ours, theirs = (
            each.tz_localize(None) if isinstance(each, pd.DatetimeIndex) else each
            for each in (dates, frame.index)
        )
        dated = all(isinstance(each, pd.DatetimeIndex | pd.PeriodIndex) for each in (ours, theirs))
        shuffled = theirs.dtype.kind == "O" and set(ours) == set(
            theirs
        )  # the same labels, such as dates in text
        if (dated or shuffled) and not (theirs.equals(ours) or frame.index.equals(dates)):
            raise ValueError("exog and the data have different dates. Align them first.")
        columns.append((frame / frame.abs().max().replace(0, 1)).reset_index(drop=True))
    return pd.concat(columns, axis=1).astype(float)
