"""Simulate one shard of an experiment."""

from pipeline import job, shards, stamps
from pipeline.layout import Layout, planned


def main(layout: Layout, name: str, output: str) -> None:
    for dataset in layout.placebos([name]):
        if stamps.stale(layout.panel_digest(dataset), layout.panel(dataset)):
            raise ValueError(
                f"{layout.panel(dataset)} is not current, so no placebo is drawn from it. Run again."
            )
    shards.write(output, *planned(layout.tasks(name), output).run())


if __name__ == "__main__":
    job.run(main)
