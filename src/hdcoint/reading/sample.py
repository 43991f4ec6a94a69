"""Cut a panel to its date range, lower its frequency, and deal with its gaps."""

import numpy as np
import pandas as pd

from hdcoint.reading.messages import Notes, ReadError, listing, show
from hdcoint.reading.options import FREQUENCIES, Options
from hdcoint.runtime.option_names import option
from hdcoint.text import counted


class SampleError(ReadError):
    """Gaps, or cells that are no numbers. Other options may avoid them, and `remedies` finds out which."""


def spoilt(frame: pd.DataFrame) -> list[str]:
    return list(frame.columns[np.isinf(frame.to_numpy()).any(axis=0)])


def take_sample(frame: pd.DataFrame, options: Options, gaps: str, notes: Notes) -> pd.DataFrame:
    frame = take_dates(frame, options, notes)
    if names := spoilt(frame):
        first = _dates(frame.index[np.isinf(frame[names[0]])])
        raise SampleError(
            f"{' '.join(notes.faults[:3])} Correct or empty such cells, or do without {listing(names)}; "
            f"{names[0]} has them on {first}."
        )
    if frame.isna().any(axis=None):
        frame = _close_gaps(frame, gaps, notes)
    frame = frame.rename_axis("date") if frame.index.dtype.kind == "M" else frame.reset_index(drop=True)
    frame.attrs = {"notes": notes.all}
    return frame


def take_dates(frame: pd.DataFrame, options: Options, notes: Notes) -> pd.DataFrame:
    dated = isinstance(frame.index, pd.DatetimeIndex)
    for name in ("start", "end", "frequency"):
        if getattr(options, name) is not None and not dated:
            raise ReadError(f"{option(name)} needs dates, but none were found. Set {option('date_column')}.")
    frame = _within(frame, options, notes)

    empty = frame.isna().all(axis=1)
    if empty.all():
        raise ReadError(
            f"There are no values for {listing(frame.columns, joint='or')}. Check the file and the date range."
        )
    if empty.any():
        notes.warn(f"Dropped {_dates(frame.index[empty])}, on which no series has a value.")
        frame = frame[~empty]
    return frame if options.frequency is None else _lower_frequency(frame, options.frequency, notes)


def _dates(index: pd.Index) -> str:
    noun = str(index.name or "date")  # Without dates, the index holds the lines or rows of the file.
    which = listing(index) if len(index) <= 3 else f"the first {show(index[0])}, the last {show(index[-1])}"
    return f"{counted(len(index), noun)} ({which})"


def _within(frame: pd.DataFrame, options: Options, notes: Notes) -> pd.DataFrame:
    keep = np.ones(len(frame), bool)
    if options.start is not None:
        keep &= frame.index >= options.start
    if options.end is not None:
        keep &= frame.index <= options.end
    if keep.all():
        return frame
    if not keep.any():
        raise ReadError(
            f"No date is in the range asked for: the file runs from {show(frame.index[0])} to "
            f"{show(frame.index[-1])}. Change {option('start')} or {option('end')}."
        )
    notes.add(f"Kept {_dates(frame.index[keep])} in the range asked for, out of {len(frame):,}.")
    return frame[keep]


def _lower_frequency(frame: pd.DataFrame, frequency: str, notes: Notes) -> pd.DataFrame:
    """Each series' last value in each period, dated by the period's last row."""
    periods = frame.index.to_period(FREQUENCIES[frequency]).asi8
    last = np.append(np.diff(periods) > 0, True)
    steps = np.diff(periods[last])
    if len(steps) and steps.min() > 1:
        raise ReadError(
            f"The dates are further apart than {option('frequency', frequency)} asks, and the frequency "
            "can only be lowered. Leave it out, or choose a lower one."
        )
    result = frame.groupby(periods).last().set_axis(frame.index[last])
    notes.add(
        f"Kept the last observation of each period: {len(result):,} {frequency} rows out of {len(frame):,}."
    )
    earlier = (frame[last].isna() & result.notna()).sum()
    if earlier.any():
        notes.warn(
            f"Took {counted(earlier.sum(), 'value')} of {listing(earlier.index[earlier > 0])} from earlier in "
            "the period, because its last date had none."
        )
    # Daily prices skip weekends as a matter of course.
    if frequency != "daily" and (steps > 1).any():
        after = show(result.index[(steps > 1).argmax()])
        notes.warn(
            f"Left out {counted((steps - 1).sum(), 'period')} without any observation, the first after {after}."
        )
    return result


def _describe(missing: pd.DataFrame) -> str:
    names = missing.columns[missing.any()]
    parts = [f"{name} has no value on {_dates(missing.index[missing[name]])}" for name in names[:3]]
    return "; ".join(parts) + (f"; there are more gaps in {listing(names[3:])}" if len(names) > 3 else "")


def _close_gaps(frame: pd.DataFrame, gaps: str, notes: Notes) -> pd.DataFrame:
    if gaps not in ("refuse", "drop_series") and (empty := frame.isna().all()).any():
        notes.warn(
            f"Dropped {counted(empty.sum(), 'series')} without any value: {listing(frame.columns[empty])}."
        )
        frame = frame.loc[:, ~empty]
    if not (missing := frame.isna()).any(axis=None):
        return frame
    names, complete = frame.columns[missing.any()], ~missing.any(axis=1)
    if gaps == "drop_series" and len(names) < frame.shape[1]:
        # All are named, since nothing else records which series the result lacks.
        notes.warn(f"Dropped {counted(len(names), 'series')} with gaps: {listing(names, len(names))}.")
        return frame.drop(columns=names)
    if gaps == "drop_dates" and complete.any():
        notes.warn(f"Dropped {_dates(frame.index[~complete])} with a gap in {listing(names, joint='or')}.")
        return frame[complete]
    if gaps == "fill" and complete.iloc[0]:
        notes.warn(
            f"Filled {counted(missing.sum().sum(), 'gap')} with the previous value: {_describe(missing)}."
        )
        return frame.ffill()

    # The dates on which every series has begun and none has ended.
    shared = (~missing).cummax().all(axis=1) & (~missing)[::-1].cummax().all(axis=1)[::-1]
    if gaps == "trim" and shared.any() and complete[shared].all():
        left = f" All series, and all pairs, keep only {shared.sum():,} of the {len(shared):,} rows."
        cut = f"Trimmed {_dates(frame.index[~shared])} at the ends, for lack of {listing(names)}."
        notes.warn(cut + (left if shared.mean() < 0.9 else ""))
        return frame[shared]

    obstacle = {
        "refuse": "",
        "drop_series": " Every series has a gap, so dropping them would leave none.",
        "drop_dates": " Every date has a gap, so dropping them would leave none.",
        "trim": " Trimming the ends does not remove every gap."
        if shared.any()
        else " The series share no dates.",
        "fill": f" There is no earlier value to carry forward for {listing(frame.columns[missing.iloc[0]], joint='or')}.",
    }
    raise SampleError(f"{_describe(missing)}.{obstacle[gaps]}")
