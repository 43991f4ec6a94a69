"""Fit the response surface for Johansen's critical values."""

from hdcoint.distributions import johansen_surface
from pipeline import job, shards
from pipeline.files import write_text
from pipeline.layout import Layout


def main(layout: Layout, output: str, *samples: str) -> None:
    table = johansen_surface.fit(
        {header["n"]: arrays["draws"] for header, arrays in map(shards.read, samples)}
    )
    write_text(output, table.to_csv(index=False, float_format="%.7g", lineterminator="\n"))


if __name__ == "__main__":
    job.run(main)
