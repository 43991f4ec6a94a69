"""Cheap signs that a panel is not what the tests assume. Each finding is a sentence for the user."""

import re

import numpy as np

from hdcoint.canonical.regressors import demean, detrend
from hdcoint.dimensions import LEAST_DATES
from hdcoint.panels.faults import MOST_NAMED, dependent
from hdcoint.reading.bars import find_bar
from hdcoint.runtime.option_names import in_python, option
from hdcoint.text import listing

# Each number below is a judgement. docs/your-data.md lists the warnings that they trigger.

# A series is flat at an end when it stands still for at least this many steps,
FEWEST_FLAT_STEPS = 4
# and when its habits elsewhere give so long a run less than this chance.
FLAT_CHANCE = 1e-4
# Steps grow with the level when a series' higher half has over this many times the level of its lower half,
LEVEL_GROWTH = 2
# and over this many times the steps.
STEP_GROWTH = 1.7
# A panel that stays below this may be rates in percent, or logarithms, of which no logarithms are taken.
MOST_RATE = 25
# Changes wander when T Σ (Δd)² / Σ d² is below this, as it is for 99% of random walks d,
WALK_RATIO = 40
# and when that ratio is below this without the factor T, so that their autocorrelation is above 0.85.
SMOOTH_RATIO = 0.3
# A series is explosive when its changes grow with its level by this many standard errors. A random walk's stay below 0.
EXPLOSIVE_T = 4
# Series look like returns when their median first autocorrelation is below this.
LEAST_PERSISTENCE = 0.3
# A series is almost collinear when others leave this share of the norm of its differences: a millionth of the variance.
NEAR_IDENTITY = 1e-3

BAR_FIELDS = {"open", "high", "low", "close"}
# This many fields with one stem are one asset's. An open and a close are enough too.
FEWEST_FIELDS = 3
VOLUME_WORDS = {"vol", "volume", "volumen"}
# Beside these words, as in a fund's "Low Vol", the volatility is meant.
VOLATILITY_WORDS = {"low", "min", "high"}


def not_prices(values: np.ndarray, names: tuple[str, ...]) -> list[str]:
    """Columns that read correctly, but are not what the user meant to test."""
    return _fields(values, names) + _volumes(names) + _pegged(values, names) + _flat_ends(values, names)


def _words(name: str) -> list[str]:
    """The words of a column's name, in lower case: "AdjClose_1" has "adj", "close" and "1"."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return re.findall(r"[^\W_]+", spaced.lower())


def _fields(values: np.ndarray, names: tuple[str, ...]) -> list[str]:
    """A warning of one asset's open, high, low and close, known by their names or else by their numbers."""
    bars = _named_bars(names)
    if not bars:
        columns = find_bar(values)
        if not columns:
            return []
        bars = [[names[column] for column in columns]]
    others = f", and {len(bars) - 1} more have them too" if len(bars) > 1 else ""
    return [
        f"{listing(bars[0])} are fields of one asset{others}. "
        "They move together by construction, so a rejection says nothing. Test one price of each of several assets."
    ]


def _named_bars(names: tuple[str, ...]) -> list[list[str]]:
    """The groups of names that differ only in a field, and in a single digit, as "1. open" and "4. close" do."""
    assets: dict[tuple[str, ...], dict[str, str]] = {}
    for name in names:
        words = [word for word in _words(name) if not (len(word) == 1 and word.isdecimal())]
        for field in BAR_FIELDS.intersection(words):
            stem = tuple(word for word in words if word != field)
            assets.setdefault(stem, {})[field] = name
    return [
        list(fields.values())
        for fields in assets.values()
        if len(fields) >= FEWEST_FIELDS or ("open" in fields and "close" in fields)
    ]


def _volumes(names: tuple[str, ...]) -> list[str]:
    """A warning of trading volumes among prices. A panel of volumes alone is the user's choice."""
    volumes = []
    for name in names:
        words = set(_words(name))
        if words & VOLUME_WORDS and not words & VOLATILITY_WORDS:
            volumes.append(name)
    if not 0 < len(volumes) < len(names):
        return []
    return [
        f"These look like trading volumes among prices: {listing(volumes, MOST_NAMED)}. "
        "A volume is often stationary by itself, and that alone can make the test reject: drop them."
    ]


def _pegged(values: np.ndarray, names: tuple[str, ...]) -> list[str]:
    """Series that keep coming back to one value. A series that only stands still at an end is flat instead."""
    rows = len(values)
    # A value that fills over half of the rows is the median, and is in two neighbouring rows or at both ends.
    stands_still = (values[1:] == values[:-1]).any(axis=0)
    columns = np.flatnonzero(stands_still | (values[0] == values[-1]))
    at_median = values[:, columns] == np.median(values[:, columns], axis=0)
    counts = at_median.sum(axis=0)
    arrives = at_median.copy()
    arrives[1:] &= ~at_median[:-1]
    pegged = (2 * counts > rows) & (arrives.sum(axis=0) > 1)
    found = [
        f"{names[column]} has one value on {count} of {rows} dates"
        for column, count in zip(columns[pegged], counts[pegged], strict=True)
    ]
    advice = "A pegged series is stationary by itself, and that alone can make the test reject: drop it."
    return [f"{listing(found, MOST_NAMED)}. {advice}"] if found else []


def _flat_ends(values: np.ndarray, names: tuple[str, ...]) -> list[str]:
    """Series that stand still at either end, as after a delisting or before a listing."""
    still = values[1:] == values[:-1]
    found = []
    for end, from_that_end in (("last", still[::-1]), ("first", still)):
        runs = from_that_end.argmin(axis=0)
        # A series that often stands still, like a policy rate, needs a longer run to be unusual.
        still_elsewhere = (still.sum(axis=0) - runs + 1) / (len(still) - runs + 1)
        flat = (runs >= FEWEST_FLAT_STEPS) & (still_elsewhere**runs < FLAT_CHANCE)
        for column in np.flatnonzero(flat):
            found.append(f"{names[column]} is flat for its {end} {runs[column] + 1} rows")
    advice = "Stale or filled-in prices can pass for cointegration: drop the series, or shorten the sample."
    return [f"{listing(found)}. {advice}"] if found else []


def growing_steps(values: np.ndarray) -> list[str]:
    """A warning if most series are positive, grow severalfold, and take steps that grow with them."""
    if values.max() < MOST_RATE:
        return []
    levels = values[1:]
    steps = abs(np.diff(values, axis=0))
    high = levels > np.median(levels, axis=0)

    def grows(sizes: np.ndarray, factor: float) -> np.ndarray:
        when_high = (sizes * high).sum(axis=0)
        when_low = (sizes * ~high).sum(axis=0)
        return when_high > factor * when_low

    growing = (values > 0).all(axis=0) & grows(levels, LEVEL_GROWTH) & grows(steps, STEP_GROWTH)
    if 2 * growing.sum() <= len(growing):
        return []
    how = "" if in_python() else f" ({option('log')})"
    return [
        "Most series take larger steps at higher levels, as prices do. "
        f"Take logarithms{how}, or growth can pass for cointegration."
    ]


def beyond_unit_roots(values: np.ndarray, names: tuple[str, ...]) -> list[str]:
    """A warning of series that are explosive, or whose changes wander as a random walk does."""
    changes = demean(np.diff(values, axis=0))
    t = len(changes)
    if t < LEAST_DATES:
        return []
    squares = np.square(changes).sum(axis=0)
    wandering = np.square(np.diff(changes, axis=0)).sum(axis=0) < min(WALK_RATIO / t, SMOOTH_RATIO) * squares

    # Dickey and Fuller's t, about a trend. It is far above 0 if the changes grow with the level.
    levels = detrend(values[:-1])
    changes = detrend(changes)
    correlations = (levels * changes).sum(axis=0) / (
        np.linalg.norm(levels, axis=0) * np.sqrt(squares) + 1e-300
    )
    explosive = correlations * np.sqrt(t) > EXPLOSIVE_T

    named = [name for name, flagged in zip(names, wandering | explosive, strict=True) if flagged]
    if not named:
        return []
    return [
        f"These series look explosive, or integrated twice: {listing(named, MOST_NAMED)}. The p-values then do not "
        "hold, and unrelated series can get a rank. If they grow exponentially, take logarithms; if their changes "
        "wander, pass those changes."
    ]


def looks_like_returns(values: np.ndarray) -> list[str]:
    centred = demean(values)
    products = np.einsum("ti,ti->i", centred[1:], centred[:-1])
    squares = np.einsum("ti,ti->i", centred, centred)
    persistence = np.median(products / squares)
    if persistence >= LEAST_PERSISTENCE:
        return []
    return [
        f"These series look like returns (median autocorrelation {persistence:.2f}), while the test expects "
        "levels such as log prices. On returns it rejects for no interesting reason."
    ]


def near_identity(names: tuple[str, ...], factor: np.ndarray) -> list[str]:
    """``factor`` is the triangular factor of the demeaned differences, and maybe of later columns."""
    factor = factor[: len(names), : len(names)]
    groups = dependent(factor, NEAR_IDENTITY * np.linalg.norm(factor, axis=0), names)
    if not groups:
        return []
    return [
        f"{'; '.join(map(listing, groups))} are almost exactly collinear. If one was computed from the others and "
        "rounded, the rounding error will pass for cointegration."
    ]
