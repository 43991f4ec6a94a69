"""Fetch one source, and leave a receipt that says whether it arrived."""

from pipeline import downloads, job
from pipeline.files import write_json
from pipeline.layout import Layout


def main(layout: Layout, source: str, output: str) -> None:
    write_json(output, downloads.receipt(source))


if __name__ == "__main__":
    job.run(main)
