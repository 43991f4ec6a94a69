"""Figures as files that are the same for the same results."""

import warnings
from pathlib import Path

from matplotlib.figure import Figure

from pipeline.files import atomic
from pipeline.outputs import palette


def save(figure: Figure, scale: str, *paths: str) -> None:
    if scale == "quick":
        notice = "(quick run: few draws)"
        title = f"{figure.get_suptitle()} {notice}" if figure.get_suptitle() else notice
        figure.suptitle(title, fontsize=8, color="0.3")
    # The first file fixes the layout for the rest, and a PNG file goes first.
    for path in sorted(paths, key=lambda path: Path(path).suffix != ".png"):
        with atomic(path) as scratch, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            if scratch.suffix == ".pdf":
                figure.savefig(scratch, metadata={"CreationDate": None})
            else:
                figure.savefig(scratch, pil_kwargs={"compress_level": 0})  # the next step compresses it
                scratch.write_bytes(palette.reduced(scratch.read_bytes()))
        figure.set_layout_engine("none")  # the layout is half the time, and the next file can keep it
