"""Choose what to read: the series that the options leave, and the field, such as Close, that holds the values."""

import re
from collections import Counter
from collections.abc import Collection

import numpy as np
import pandas as pd

from hdcoint.reading.bars import find_bar
from hdcoint.reading.messages import Notes, ReadError, listing
from hdcoint.reading.numbers import parse_numbers
from hdcoint.reading.options import Options, locate
from hdcoint.reading.table import Table
from hdcoint.reading.vocabulary import PRICE, QUOTE, normalised_name
from hdcoint.runtime.option_names import option

# Both thresholds are judgements.
# Fields can be different assets' prices if their typical sizes are within this factor, ...
SIZE_FACTOR = 5
# ... and if the steps of no two have a correlation above this one, as those of a bid and an ask do.
TWIN_CORRELATION = 0.99


def select(names: list[str], options: Options, others: Collection[str] = ()) -> list[int]:
    """The positions of the series that ``columns`` and ``exclude`` leave. To exclude ``others`` does no harm."""
    excluded = {
        names[locate(name, names, "exclude", "series")] for name in options.exclude if name not in others
    }
    wanted = names
    if options.columns:
        wanted = [names[locate(name, names, "columns", "series")] for name in options.columns]
    wanted = [name for name in dict.fromkeys(wanted) if name not in excluded]
    if not wanted:
        raise ReadError(f"No series is left to read. Check the file and {option('exclude')}.")
    counts = Counter(names)
    repeated = [name for name in wanted if counts[name] > 1]
    if repeated:
        raise ReadError(
            f"More than one column is called {listing(repeated)}. Rename them, or use "
            f"{option('exclude', [*options.exclude, *repeated])}."
        )
    positions = {name: j for j, name in enumerate(names)}
    return [positions[name] for name in wanted]


def choose_fields(table: Table, samples: dict[str, pd.Series], options: Options, notes: Notes) -> list[str]:
    """One field, or all where they are alike, as the prices in several towns are. ``samples`` has a series of each."""
    fields = list(samples)
    if options.value_column is not None:
        return _fields_asked_for(fields, options.value_column)
    if not fields:
        raise _unclear_values("none has numbers")
    if len(fields) == 1:
        notes.add(f"Took the values from {fields[0]}.")
        return fields

    price = _named_as_price(fields)
    if price is None:
        values = parse_numbers(list(samples.values()), options, table.point_is_decimal, Notes())
        bar = find_bar(values)
        if bar:
            price = fields[bar[-1]]  # the close
        elif _are_alike(fields, values):
            notes.warn(f"Took each of {listing(fields)} as series. To take fewer, set {option('columns')}.")
            return fields
        else:
            raise _unclear_values(listing(fields, joint="or"))
    others = listing((field for field in fields if field != price), joint="or")
    notes.warn(f"Took the values from {price} and not {others}. To choose, set {option('value_column')}.")
    return [price]


def _fields_asked_for(fields: list[str], asked: str) -> list[str]:
    """The fields that ``value_column`` names. A word that only one field has will do."""
    if asked == "all" and "all" not in fields:
        return fields
    as_word = re.compile(rf"(?<!\w){re.escape(asked)}(?!\w)", re.IGNORECASE)
    with_word = [field for field in fields if as_word.search(field)]
    if len(with_word) == 1:
        return with_word
    return [fields[locate(asked, fields, "value_column", "column or field")]]


def _named_as_price(fields: list[str]) -> str | None:
    for word in PRICE:
        for field in fields:
            if normalised_name(field) == word:
                return field
    return None


def _are_alike(fields: list[str], values: np.ndarray) -> bool:
    """Whether the fields could be the prices of different assets, as opposed to the quotes of one."""
    frame = pd.DataFrame(values).replace(np.inf, np.nan)
    sizes = frame.abs().median()
    similar_sizes = sizes.max() < SIZE_FACTOR * sizes.min()
    has_twins = np.triu(frame.diff().corr(), 1).max() > TWIN_CORRELATION
    named_as_quote = any(normalised_name(field) in QUOTE for field in fields)
    return similar_sizes and not has_twins and not named_as_quote


def _unclear_values(choices: str) -> ReadError:
    return ReadError(
        f"It is not clear which column holds the values ({choices}). Name it in {option('value_column')}, "
        f"or set {option('value_column', 'all')} if each is another asset's price."
    )
