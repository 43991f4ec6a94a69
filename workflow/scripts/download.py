"""Fetch one source, and leave a receipt that says whether it arrived."""

import sys

from papers.catalogue import DOWNLOADS
from pipeline import downloads, job, transfer
from pipeline.files import write_json
from pipeline.layout import Layout


def main(layout: Layout, source: str, output: str) -> None:
    try:
        print(f"{downloads.fetch(DOWNLOADS[source])} has the right checksum.", file=sys.stderr)
        write_json(output, downloads.state(source))
    except transfer.UnavailableError as error:
        write_json(output, {"stamp": None, "error": str(error)})
        print(downloads.advice(source), file=sys.stderr)


if __name__ == "__main__":
    job.run(main)
