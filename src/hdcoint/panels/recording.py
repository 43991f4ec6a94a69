"""Faults in how a series was recorded: they read as numbers, and would pass for cointegration or hide it.

The rules are ours, and give only warnings. Those for jumps were set on the data that the workflow downloads, and
docs/your-data.md has their record. Each other threshold is a judgement.
"""

import numpy as np
import pandas as pd

from hdcoint.panels.faults import row_name
from hdcoint.runtime.option_names import in_python, options
from hdcoint.text import listing

# A step is judged against up to this many moves before it, and as many after it.
AROUND = 10
# Those moves are sought within this many rows on each side, since a series may stand still for long.
WINDOW = 25 * AROUND
# Fewer moves than this say nothing of a usual step.
FEWEST_MOVES = 5
# This one move stands in for too few. No step looks large beside it.
UNKNOWN_MOVE = 1e300

# A series leaps when it gets to zero, or across it, from this many usual steps away.
LEAP_STEPS = 6
# A series that is otherwise positive needs only this many.
LEAP_STEPS_IF_POSITIVE = 4
# Zeros or signs are suspect when the series leaps in over this share of the cases.
LEAP_SHARE = 0.7
# Of more cases than this, an evenly spaced sample is judged.
MOST_CASES = 20
# A size carries on through a change of sign when it changes by less than one part in this many.
STEADY_PARTS = 3

# A series beyond this size is not in logarithms.
MOST_LOG = 25
# Prices as quoted have at most this many decimals, and logarithms have more.
QUOTED_DECIMALS = 4
# A smaller remainder beyond those decimals is the error of storing a number.
STORAGE_ERROR = 2e-6
# The decimals are judged on at most this many evenly spaced rows.
SAMPLED_ROWS = 50

# Moves are in logarithms. One below this is never a jump.
LEAST_JUMP = np.log(1.4)
# Only this many of a series' largest moves are examined.
MOST_JUMPS = 5
# A split looks like a fall of over 30%, as at 3 for 2, or a rise of over 80%, as at 1 for 2.
SPLIT_FALL = np.log(1.44)
SPLIT_RISE = np.log(1.8)
# A move by a larger factor than this needs no likeness to a split: it may be a redenomination.
HUGE_JUMP = np.log(50)
# A jump is this many times the median size of the moves around it.
CALM_MEDIANS = 8
# In a wild series, whose median size is at least WILD_MEDIAN, it takes this many.
WILD_MEDIANS = 14
WILD_MEDIAN = 0.12
# A move that is too small for a split takes this many.
SMALL_JUMP_MEDIANS = 60
# A jump is also this many times the largest move around it, apart from its peers.
LARGEST_MOVES = 3
# A peer is a move nearby of over half the size, such as a second split. A jump may have this many peers,
# if it is over PEER_MEDIANS times the median size.
MOST_PEERS = 2
PEER_MEDIANS = 12
# A move is a bad tick, and no jump, when the step before or after it undoes over this share of it.
UNDONE_SHARE = 0.7
# A split is also this many times the largest move around it in prices, apart from its peers.
LARGEST_PRICE_MOVES = 2.5


def warnings(values: np.ndarray, names: tuple[str, ...], dates: pd.Index) -> list[str]:
    """Warnings of codes, minus signs and jumps. ``values`` are in the user's own units."""
    found, coded = marks(values, names, dates)
    jumps = [text for column, text in _jumps(values, names, dates).items() if column not in coded]
    if jumps:
        found.append(
            f"There is a jump in {listing(jumps)}. If that is an unadjusted split, a "
            "redenomination or a wrong value, correct it: a jump can hide a relation, or make one with another jump."
        )
    return found


def marks(values: np.ndarray, names: tuple[str, ...], dates: pd.Index) -> tuple[list[str], set[int]]:
    """Warnings of codes and minus signs that are no part of the values, and the columns that have codes."""
    found = []
    coded: set[int] = set()
    for code, called in ((0, "zeros"), (-1, "values of -1")):
        gaps = _codes(values, names, dates, code)
        if gaps:
            typed = options({"missing": code, "gaps": "drop_dates"})
            remedy = f"pass read_panel(data, {typed})" if in_python() else f"set {typed}"
            found.append(
                f"The {called} in {listing(gaps.values())} are likely gaps, and can pass for cointegration. "
                f"If so, {remedy}."
            )
            coded.update(gaps)
    signs = [text for column, text in _signs(values, names, dates).items() if column not in coded]
    if signs:
        found.append(
            f"The sign flips while the size carries on in {listing(signs)}, which can pass for cointegration. "
            "If the minus is only a mark, as in CRSP's prices, take absolute values."
        )
    return found, coded


def _codes(values: np.ndarray, names: tuple[str, ...], dates: pd.Index, code: int) -> dict[int, str]:
    """The columns in which ``code`` seems to stand for a gap, each with a phrase that says where."""
    coded = values == code
    # Simulated and rebased series all start at zero, and then leave it.
    if coded[0].all() and not coded[1:2].all():
        coded[0] = False
    found = {}
    for column in np.flatnonzero(coded.any(axis=0) & ~coded.all(axis=0)).tolist():
        gaps = coded[:, column]
        rest = values[~gaps, column]
        positive = rest.min() > 0
        if code != 0 and not positive:
            continue
        # Each run of gaps falls before one of these rows of the rest, or else at an end.
        rows = np.cumsum(~gaps)[gaps]
        rows = np.unique(rows.clip(1, max(len(rest) - 1, 1)))
        if _leaps(abs(rest), rows, LEAP_STEPS_IF_POSITIVE if positive else LEAP_STEPS):
            first = row_name(dates, gaps.argmax())
            found[column] = f"{names[column]} (from row {first}, {gaps.sum()} in all)"
    return found


def _signs(values: np.ndarray, names: tuple[str, ...], dates: pd.Index) -> dict[int, str]:
    """The columns whose sign flips while their size carries on, each with a phrase that says where."""
    flips = np.flatnonzero(values[1:] * np.sign(values[:-1]) < 0)
    rows, columns = np.divmod(flips, values.shape[1])
    before = abs(values[rows, columns])
    after = abs(values[rows + 1, columns])
    # A quick vote, which few walks pass: is the size steady at most of a column's flips?
    votes = np.where(abs(after - before) < after / STEADY_PARTS, 1, -1)
    found = {}
    for column in np.flatnonzero(np.bincount(columns, votes) > 0).tolist():
        series = values[:, column]
        if _leaps(abs(series), rows[columns == column] + 1, LEAP_STEPS):
            first = row_name(dates, (series < 0).argmax())
            found[column] = f"{names[column]} (from row {first})"
    return found


def _leaps(sizes: np.ndarray, rows: np.ndarray, steps: float) -> bool:
    """Whether a series is mostly over ``steps`` usual steps from zero, both at these rows and just before them."""
    cases = rows[:: len(rows) // MOST_CASES + 1]
    leaps = 0
    for row in cases:
        distance = sizes[row - 1 : row + 1].min()
        usual_step = np.median(abs(_moves_around(sizes, row)))
        if distance > steps * usual_step:
            leaps += 1
    return leaps > LEAP_SHARE * len(cases)


def _moves_around(series: np.ndarray, row: int) -> np.ndarray:
    """The other moves near the one into this row. Standing still is no move."""
    before = np.diff(series[max(row - WINDOW, 0) : row])
    after = np.diff(series[row : row + WINDOW])
    moves = np.append(before[before != 0][-AROUND:], after[after != 0][:AROUND])
    if len(moves) < FEWEST_MOVES:
        return np.array([UNKNOWN_MOVE])
    return moves


def _jumps(values: np.ndarray, names: tuple[str, ...], dates: pd.Index) -> dict[int, str]:
    """The columns that jump, each with a phrase that says where."""
    positive = values.min(axis=0) > 0
    maybe_logs = _may_be_logarithms(values)
    # Such a panel is surely in logarithms if it has a value that no price can have.
    surely_logs = maybe_logs and not positive.all()
    found = {}
    for column, series in enumerate(values.T):
        rows = []
        if positive[column] and not surely_logs:
            rows = _jump_rows(np.log(series))
        if maybe_logs and not rows:
            rows = _jump_rows(series)
        if rows:
            moves = [
                f"{series[row - 1]:.4g} to {series[row]:.4g} in row {row_name(dates, row)}" for row in rows
            ]
            found[column] = f"{names[column]} ({'; '.join(moves)})"
    return found


def _may_be_logarithms(values: np.ndarray) -> bool:
    """Whether a panel's numbers are small, and have many decimals."""
    if max(values.max(), -values.min()) >= MOST_LOG:
        return False
    sample = values[:: len(values) // SAMPLED_ROWS + 1]
    return abs(sample - sample.round(QUOTED_DECIMALS)).max() > STORAGE_ERROR


def _jump_rows(logs: np.ndarray) -> list[int]:
    """The rows into which a series of logarithms jumps, in order."""
    steps = abs(np.diff(logs))
    large = np.flatnonzero(steps > LEAST_JUMP)
    if 2 * len(large) >= len(steps):  # large steps are this series' habit
        return []
    largest = large[np.argsort(steps[large])[-MOST_JUMPS:]]
    return sorted(row for row in largest + 1 if _is_jump(logs, row))


def _is_jump(logs: np.ndarray, row: int) -> bool:
    """Whether the move into this row stands out from those around it as a split does, and lasts."""
    around = _moves_around(logs, row)
    if len(around) < FEWEST_MOVES:
        return False
    move = logs[row] - logs[row - 1]
    # Sizes are measured from the drift, so that steady inflation hides no jump.
    drift = np.median(around)
    size = abs(move - drift)
    sizes_around = np.sort(abs(around - drift))
    median_size = np.median(sizes_around)

    peers = 0
    if size > PEER_MEDIANS * median_size:
        peers = min((sizes_around > size / 2).sum(), MOST_PEERS)
    medians = CALM_MEDIANS if median_size < WILD_MEDIAN else WILD_MEDIANS
    if size < medians * median_size or size < LARGEST_MOVES * sizes_around[-1 - peers]:
        return False
    if _is_undone(logs, row):
        return False

    if size > HUGE_JUMP:
        return True
    if -SPLIT_FALL < move < SPLIT_RISE:
        return size > SMALL_JUMP_MEDIANS * median_size
    return _stands_out_in_prices(logs, row, peers)


def _is_undone(logs: np.ndarray, row: int) -> bool:
    """Whether the step before the move into this row, or the step after it, is mostly its opposite."""
    move = logs[row] - logs[row - 1]
    steps = np.diff(logs[max(row - 2, 0) : row + 2])
    return bool((steps / move < -UNDONE_SHARE).any())


def _stands_out_in_prices(logs: np.ndarray, row: int, peers: int) -> bool:
    """Whether the move is large in prices too. Near zero, a walk's ordinary step is a large factor."""
    prices = np.exp(logs - logs.max())
    largest = np.sort(abs(_moves_around(prices, row)))[-1 - peers]
    return abs(prices[row] - prices[row - 1]) > LARGEST_PRICE_MOVES * largest
