"""Figures as files that are the same for the same results."""

import warnings

from matplotlib.figure import Figure

from hdcoint.plots import phone, theme
from pipeline.files import atomic
from pipeline.outputs import palette


def save(figure: Figure, scale: str, *paths: str, for_phone: str | None = None) -> None:
    """``for_phone`` is the file of the layout for a narrow screen, in which the figure is then left."""
    if scale == "quick":
        notice = "(quick run: few draws)"
        title = f"{figure.get_suptitle()} {notice}" if figure.get_suptitle() else notice
        figure.suptitle(title, fontsize=8, color="0.3")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        with theme.settled(figure, theme.STYLE["savefig.dpi"]):
            for path in paths:
                _write(figure, path, scale)
        if for_phone:
            phone.restack(figure)
            with theme.settled(figure, phone.DOTS_PER_INCH):
                _write(figure, for_phone, scale)


def _write(figure: Figure, path: str, scale: str) -> None:
    with atomic(path) as scratch:
        if scratch.suffix == ".pdf":
            figure.savefig(scratch, metadata={"CreationDate": None})
        else:
            # The next step compresses it.
            figure.savefig(scratch, dpi=figure.dpi, pil_kwargs={"compress_level": 0})
            scratch.write_bytes(palette.reduced(scratch.read_bytes(), scale))
