"""Find the options that would turn a refused file into a panel that runs, by trying them."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import product

import numpy as np
import pandas as pd

from hdcoint.reading.bars import find_bar
from hdcoint.reading.messages import Notes, ReadError, listing
from hdcoint.reading.options import GAPS, Options
from hdcoint.reading.sample import spoilt, take_dates, take_sample
from hdcoint.runtime import option_names

# It names the series that keep a panel from running, or gives None if no choice of series can help.
Judge = Callable[[pd.DataFrame], Sequence[str] | None]
# Nobody would type more names than this to save some dates.
MOST_NAMES = 40


def headed(test: Judge, scan: Judge) -> dict[str, Judge]:
    return {
        "What works:": test,
        f"Only {option_names.scan_name()} takes so few dates for so many series. For that:": scan,
    }


def by_size() -> dict[str, Judge]:
    """For a caller whose test is not known: the published test needs T/N > 2, and the scan T ≥ 20."""

    def judge(frame: pd.DataFrame, rows: int) -> Sequence[str] | None:
        return (
            list(frame.columns[frame.min() == frame.max()])
            if frame.shape[1] > 1 and len(frame) > rows
            else None
        )

    return headed(lambda frame: judge(frame, 2 * frame.shape[1] + 1), lambda frame: judge(frame, 20))


def advice(whole: pd.DataFrame, options: Options, judges: Mapping[str, Judge]) -> str:
    """The remedies that satisfy the first judge that any does, under its heading. The best comes first."""
    if 3 * len(bar := whole.columns[find_bar(whole.to_numpy())]) > whole.shape[1]:
        return f" And {listing(bar)} are fields of one asset. Test one price of each of several assets."
    for heading, judge in judges.items():
        if found := _remedies(whole, options, judge):
            return "\n  ".join([f"\n{heading}", *found[:4]])
    return ""


def _remedies(whole: pd.DataFrame, options: Options, judge: Judge) -> list[str]:
    dated = take_dates(whole, options, Notes())
    unread = spoilt(dated)
    missing = dated.drop(columns=unread).isna()
    found: dict[object, tuple[str, list[str], int, int]] = {}
    # The series with the most gaps may cost more dates than they are worth. Keep the most values with T/N > 2.
    order = missing.sum().sort_values(kind="stable").index
    kept, complete = np.arange(len(order) + 1), np.array([0, *(~missing[order]).cummin(axis=1).sum()])
    worst = order[np.argmax(kept * complete * (complete > 2 * kept + 1)) :]
    starts = [missing.columns[missing.all()]]
    if len(worst) <= min(MOST_NAMES, len(order) / 2):
        starts.append(worst)
    for start, gaps in product(starts, dict.fromkeys([options.gaps, *list(GAPS)[1:]])):
        excluded = [*unread, *(() if gaps == "drop_series" else start)]
        with suppress(ReadError):
            while faults := judge(left := take_sample(whole.drop(columns=excluded), options, gaps, Notes())):
                excluded += faults
            if faults is not None:
                found.setdefault(
                    (left.shape, left.to_numpy().sum()), (gaps, excluded, len(left), left.shape[1])
                )
        if found and gaps == options.gaps and start is starts[0]:
            break  # The user's own rule for gaps will do.

    def line(gaps: str, excluded: list[str], rows: int, n: int) -> str:
        rule = {"gaps": gaps} if gaps != options.gaps else {}
        typed = option_names.options(({"exclude": [*options.exclude, *excluded]} if excluded else {}) | rule)
        effect = f"{GAPS[gaps]}; " if rule else ""
        return f"{typed or 'no other change'} ({effect}leaves {rows} dates × {n} series: N = {n}, T = {rows - 1})"

    # Filling makes values up, so it comes last.
    return [
        line(*each)
        for each in sorted(found.values(), key=lambda each: (each[0] == "fill", -each[2] * each[3]))
    ]
