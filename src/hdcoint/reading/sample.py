"""Cut a panel to its date range, lower its frequency, and deal with its gaps."""

import numpy as np
import pandas as pd

from hdcoint.reading.messages import Notes, ReadError, listing, show
from hdcoint.reading.options import FREQUENCIES, Options
from hdcoint.runtime.option_names import option
from hdcoint.text import counted

# A message spells out this many dates, faulty cells or series with gaps, and sums up the rest. It is a judgement.
MOST_DETAILED = 3
# A trim that keeps less than this share of the rows says how many it keeps. It is a judgement.
HEAVY_TRIM_SHARE = 0.9


class SampleError(ReadError):
    """Gaps, or cells that are no numbers. Other options may avoid them, and `remedies` finds out which."""


def spoilt(frame: pd.DataFrame) -> list[str]:
    """The series that have a cell which is no number. Such a cell was read as infinity."""
    return list(frame.columns[np.isinf(frame.to_numpy()).any(axis=0)])


def take_sample(frame: pd.DataFrame, options: Options, gaps: str, notes: Notes) -> pd.DataFrame:
    frame = take_dates(frame, options, notes)
    names = spoilt(frame)
    if names:
        faults = " ".join(notes.faults[:MOST_DETAILED])
        dates = _describe_dates(frame.index[np.isinf(frame[names[0]])])
        raise SampleError(
            f"{faults} Correct or empty such cells, or do without {listing(names)}; "
            f"{names[0]} has them on {dates}."
        )
    if frame.isna().any(axis=None):
        frame = _close_gaps(frame, gaps, notes)
    frame = frame.rename_axis("date") if frame.index.dtype.kind == "M" else frame.reset_index(drop=True)
    frame.attrs = {"notes": notes.all}
    if notes.cuts:
        frame.attrs["_cuts"] = notes.cuts  # This key is not public. `panels.prepare.what_was_cut` reads it.
    return frame


def take_dates(frame: pd.DataFrame, options: Options, notes: Notes) -> pd.DataFrame:
    """The rows in the date range that have any value, at the frequency asked for."""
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
        notes.cut(
            f"Dropped {_describe_dates(frame.index[empty])}, on which no series has a value.", warn=True
        )
        frame = frame[~empty]
    return frame if options.frequency is None else _lower_frequency(frame, options.frequency, notes)


def _describe_dates(index: pd.Index) -> str:
    noun = str(index.name or "date")  # Without dates, the index holds the lines or rows of the file.
    size = counted(len(index), noun)
    if len(index) <= MOST_DETAILED:
        return f"{size} ({listing(index)})"
    return f"{size} (the first {show(index[0])}, the last {show(index[-1])})"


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
    notes.cut(f"Kept {_describe_dates(frame.index[keep])} in the range asked for, out of {len(frame):,}.")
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
    notes.cut(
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


def _describe_gaps(missing: pd.DataFrame) -> str:
    names = missing.columns[missing.any()]
    parts = [
        f"{name} has no value on {_describe_dates(missing.index[missing[name]])}"
        for name in names[:MOST_DETAILED]
    ]
    if len(names) > MOST_DETAILED:
        parts.append(f"there are more gaps in {listing(names[MOST_DETAILED:])}")
    return "; ".join(parts)


def _refusal(missing: pd.DataFrame, obstacle: str) -> SampleError:
    """The error for gaps that the chosen rule cannot close, because of the ``obstacle``."""
    return SampleError(f"{_describe_gaps(missing)}. {obstacle}")


def _close_gaps(frame: pd.DataFrame, gaps: str, notes: Notes) -> pd.DataFrame:
    if gaps == "refuse":
        raise SampleError(f"{_describe_gaps(frame.isna())}.")
    if gaps == "drop_series":
        return _drop_series(frame, notes)
    frame = _drop_empty_series(frame, notes)
    if not frame.isna().any(axis=None):
        return frame
    if gaps == "drop_dates":
        return _drop_dates(frame, notes)
    if gaps == "fill":
        return _fill(frame, notes)
    return _trim(frame, notes)


def _drop_empty_series(frame: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    empty = frame.isna().all()
    if not empty.any():
        return frame
    notes.warn(
        f"Dropped {counted(empty.sum(), 'series')} without any value: {listing(frame.columns[empty])}."
    )
    return frame.loc[:, ~empty]


def _drop_series(frame: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    missing = frame.isna()
    names = frame.columns[missing.any()]
    if len(names) == frame.shape[1]:
        raise _refusal(missing, "Every series has a gap, so dropping them would leave none.")
    # All are named, since nothing else records which series the result lacks.
    notes.warn(f"Dropped {counted(len(names), 'series')} with gaps: {listing(names, len(names))}.")
    return frame.drop(columns=names)


def _drop_dates(frame: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    missing = frame.isna()
    complete = ~missing.any(axis=1)
    if not complete.any():
        raise _refusal(missing, "Every date has a gap, so dropping them would leave none.")
    names = listing(frame.columns[missing.any()], joint="or")
    notes.cut(f"Dropped {_describe_dates(frame.index[~complete])} with a gap in {names}.", warn=True)
    return frame[complete]


def _fill(frame: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    missing = frame.isna()
    starts_late = missing.iloc[0]
    if starts_late.any():
        names = listing(frame.columns[starts_late], joint="or")
        raise _refusal(missing, f"There is no earlier value to carry forward for {names}.")
    notes.warn(
        f"Filled {counted(missing.sum().sum(), 'gap')} with the previous value: {_describe_gaps(missing)}."
    )
    return frame.ffill()


def _trim(frame: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    missing = frame.isna()
    all_begun = (~missing).cummax().all(axis=1)
    none_ended = (~missing)[::-1].cummax().all(axis=1)[::-1]
    shared = all_begun & none_ended
    if not shared.any():
        raise _refusal(missing, "The series share no dates.")
    if missing[shared].any(axis=None):
        raise _refusal(missing, "Trimming the ends does not remove every gap.")
    names = listing(frame.columns[missing.any()])
    note = f"Trimmed {_describe_dates(frame.index[~shared])} at the ends, for lack of {names}."
    if shared.mean() < HEAVY_TRIM_SHARE:
        note += f" All series, and all pairs, keep only {shared.sum():,} of the {len(shared):,} rows."
    notes.cut(note, warn=True)
    return frame[shared]
