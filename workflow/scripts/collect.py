"""Merge an experiment's shards, and tabulate its rejection rates."""

import pandas as pd

from pipeline import draws, export, job, plan
from pipeline.layout import Layout


def main(layout: Layout, name: str, merged: str, rates: str) -> None:
    experiment = layout.config["experiments"][name]
    draws.merge(
        layout.tasks("experiments", name),
        experiment["tests"],
        plan.replications(experiment, layout.scale),
        merged,
    )
    rows = [
        outcome.cell["key"]
        | {"T": outcome.cell["T"], "test": outcome.test["label"], "reps": len(outcome.stat)}
        | {"rejection_rate": round(outcome.rate, 10), "se": round(outcome.se, 10)}
        for outcome in draws.load(merged)
    ]
    export.write_csv(rates, pd.DataFrame(rows))


if __name__ == "__main__":
    job.run(main)
