"""Figures as files that are the same for the same results."""

import warnings
from pathlib import Path

from matplotlib.figure import Figure

from pipeline.files import atomic


def save(figure: Figure, scale: str, *paths: str) -> None:
    if scale == "quick":
        title = " ".join(filter(None, [figure.get_suptitle(), "(quick run: few draws)"]))
        figure.suptitle(title, fontsize=8, color="0.3")
    for path in sorted(paths, key=lambda path: Path(path).suffix != ".png"):
        undated = {"CreationDate": None} if Path(path).suffix == ".pdf" else {}
        with atomic(path) as scratch, warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            figure.savefig(scratch, metadata=undated)
        figure.set_layout_engine("none")  # the layout is half the time, and the next file can keep it
