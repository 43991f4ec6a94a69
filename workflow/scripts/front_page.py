"""Write the scorecard, the provenance and the front page."""

from pipeline import front, job, provenance
from pipeline.layout import Layout


def main(layout: Layout, *missing: str) -> None:
    provenance.write(layout, missing)
    front.write(layout, missing)


if __name__ == "__main__":
    job.run(main)
