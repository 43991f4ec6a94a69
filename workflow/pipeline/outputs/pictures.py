"""Figures as files that are the same for the same results."""

import warnings
from pathlib import Path

from matplotlib.figure import Figure

from hdcoint.plots import phone
from pipeline.files import atomic
from pipeline.outputs import palette


def save(figure: Figure, scale: str, *paths: str, for_phone: str | None = None) -> None:
    """``for_phone`` is the file of the layout for a narrow screen, in which the figure is then left."""
    if scale == "quick":
        notice = "(quick run: few draws)"
        title = f"{figure.get_suptitle()} {notice}" if figure.get_suptitle() else notice
        figure.suptitle(title, fontsize=8, color="0.3")
    # The first file fixes the layout for the rest, and a PNG file goes first.
    for path in sorted(paths, key=lambda path: Path(path).suffix != ".png"):
        _write(figure, path)
        figure.set_layout_engine("none")  # the layout is half the time, and the next file can keep it
    if for_phone:
        if not paths:
            figure.draw_without_rendering()
        phone.restack(figure)
        _write(figure, for_phone, dpi=phone.DOTS_PER_INCH)


def _write(figure: Figure, path: str, dpi: int | None = None) -> None:
    with atomic(path) as scratch, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        if scratch.suffix == ".pdf":
            figure.savefig(scratch, metadata={"CreationDate": None})
        else:
            figure.savefig(scratch, dpi=dpi, pil_kwargs={"compress_level": 0})  # the next step compresses it
            scratch.write_bytes(palette.reduced(scratch.read_bytes()))
