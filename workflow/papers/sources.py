"""Turn each source into a panel of levels, before logarithms."""

import calendar
import warnings
from pathlib import Path

import numpy as np
import pandas as pd

from exhibits.r_stream import RStream
from hdcoint import read_panel
from hdcoint.experiments import Spec
from hdcoint.experiments.engine.simulation import stream
from hdcoint.experiments.processes import matrices
from hdcoint.experiments.processes.process import Process
from hdcoint.reading import ReadWarning

# The 17 countries of OW19 §6.
COUNTRIES = "AU AT BE CA DK FI FR DE JP IT KR NL NO ES SE CH GB".split()  # noqa: SIM905
# The VAR(2) of BGK §4.2, which has 100 series and 1,500 dates. An entry is a row, a column and a value.
BGK_VAR2: Spec = {
    "pi": {"entries": [[1, 1, -0.9], [1, 2, 0.8], [4, 4, -0.9], [4, 5, 0.8]]},
    "gamma": [{"entries": [[1, 1, -0.7], [1, 2, 0.8], [2, 2, 0.3], [4, 4, -1.2], [4, 5, 0.8], [5, 5, 0.25]]}],
    "x0": {"std": 1},
}
BGK_SEED = 333


def prepare(source: str, path: Path | None = None, seed: int = 0) -> pd.DataFrame:
    """The source's levels, whose ``attrs["notes"]`` lists what was done."""
    if source == "simulated_var2":
        panels = Process(BGK_VAR2, 100, 1500).draw(1, stream(seed, source))
        return pd.DataFrame(panels.levels[0], columns=[f"X{i}" for i in range(1, 101)])
    if source == "bgk_example":
        return _bgk_example()
    if source == "us_macro":
        return _us_macro()
    assert path is not None
    if source == "fx_weekly":
        return _fx_weekly(path)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ReadWarning)  # they stay in the notes
        if source == "fx_quarterly":
            return read_panel(
                path, value_column="e", columns=COUNTRIES, start=1973, end=1998, frequency="quarterly"
            )
        if source == "energy_curves":
            return _energy_curves(path)
        return read_panel(path).rename(columns=lambda name: name.removesuffix(", Adj Close"))


def _bgk_example() -> pd.DataFrame:
    """The very draw of BGK §4.2. R makes X₋₁, then X₀, and then the errors of one date after another."""
    n, t = 100, 1500
    normals = RStream(BGK_SEED).rnorm((t + 2) * n).reshape(t + 2, n)
    pi = matrices.dense(BGK_VAR2["pi"], n)
    gamma = matrices.dense(BGK_VAR2["gamma"][0], n)
    levels = list(normals[:2])
    for errors in normals[2:]:
        before_last, last = levels[-2:]
        levels.append(last + pi @ before_last + gamma @ (last - before_last) + errors)
    return pd.DataFrame(np.array(levels[1:]), columns=[f"X{i}" for i in range(1, n + 1)])


def _energy_curves(path: Path) -> pd.DataFrame:
    contracts = [f"{root}{month:02}" for root in ("CL", "BRN", "HO", "RB", "NG") for month in range(1, 13)]
    # A holiday in one market drops the day, so that a row's prices are all of one date.
    daily = read_panel(path, columns=contracts, end=2019, missing=0, gaps="drop_dates")
    panel = read_panel(daily, frequency="weekly")
    ending = "The sample ends before 2020, when the price of WTI fell below zero."
    panel.attrs["notes"] = [*daily.attrs["notes"], *panel.attrs["notes"], ending]
    return panel


def _us_macro() -> pd.DataFrame:
    from statsmodels.datasets import macrodata

    frame = macrodata.load_pandas().data
    quarters = pd.PeriodIndex.from_fields(
        year=frame["year"].astype(int), quarter=frame["quarter"].astype(int), freq="Q"
    )
    panel = frame.set_index(quarters.to_timestamp()).drop(columns=["year", "quarter", "infl", "realint"])
    panel.attrs["notes"] = [
        "Left out inflation and the real interest rate, which are computed from other columns."
    ]
    return panel


def _fx_weekly(path: Path) -> pd.DataFrame:
    # The file's second line names each column's area, as "AU:Australia", and the quotes start on its tenth.
    areas = pd.read_csv(path, header=1, nrows=0).columns
    daily = pd.read_csv(path, skiprows=9, header=None, index_col=0, parse_dates=True, low_memory=False)
    daily.columns = [area.partition(":")[0] for area in areas[1:]]
    daily = daily.loc["1981-04-13":"1998-12-31", COUNTRIES]  # type: ignore[misc]
    weekdays = daily[daily.index.day_of_week < calendar.SATURDAY]
    weekly = weekdays.resample("W-SUN").last().rename_axis("date")
    notes = [
        "Kept 17 countries, and each series' last weekday quote of each week from 1981-04-13 to 1998-12-31. "
        "A week is dated by its Sunday."
    ]
    empty = weekly.isna().sum().sum()
    if empty:
        notes.append(f"Carried the previous quote forward in {empty} empty weeks.")
    notes.append("Euro members are quoted in euros, a constant factor that logarithms remove.")
    panel = weekly.ffill()
    panel.attrs["notes"] = notes
    return panel
