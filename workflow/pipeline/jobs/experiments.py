"""Merge an experiment's shards, and tabulate its draws."""

from hdcoint.experiments import outcomes
from pipeline import draws, export
from pipeline.files import atomic
from pipeline.layout import Layout


def collect(layout: Layout, name: str, merged: str, rates: str) -> None:
    experiment = layout.experiment(name)
    draws.merge(experiment, layout.tasks(name), merged)
    export.write_csv(rates, outcomes.rates(draws.load(experiment, merged)))


def draws_table(layout: Layout, name: str, output: str) -> None:
    table = outcomes.draws(draws.load(layout.experiment(name), layout.draws(name)))
    # A Parquet column has one type, and an axis may mix numbers with words.
    mixed = [axis for axis in table if table[axis].dtype == object]
    with atomic(output) as scratch:
        table.astype(dict.fromkeys(mixed, str)).to_parquet(scratch)
