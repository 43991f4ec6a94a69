"""A figure has few colours, and its PNG file is a third of the size with a palette."""

import io
from typing import Any

import numpy as np
from PIL import Image

# The edges of lines keep this many shades of each channel. That these will do is a judgement.
SHADES = 9
# A channel's value in white.
WHITE = 255
# A PNG palette has 256 entries. White gets the last, or pale colours would tint the background.
WHITE_ENTRY = 255
# How hard each format is compressed, without loss. The paper scale's files are published, and a quick run saves the time.
PNG_EFFORT: dict[str, dict[str, Any]] = {"quick": {"compress_level": 2}, "paper": {"optimize": True}}
WEBP_EFFORT: dict[str, dict[str, Any]] = {"quick": {"quality": 0, "method": 1}, "paper": {"quality": 100}}


def reduced(png: bytes, scale: str) -> bytes:
    original = Image.open(io.BytesIO(png))
    image = _with_fewer_shades(original.convert("RGB"))
    small = image.quantize(WHITE_ENTRY, Image.Quantize.FASTOCTREE)

    # A palette is a flat list, with three channels for each entry.
    colours = (small.getpalette() or [])[: 3 * WHITE_ENTRY]
    padding = [WHITE] * (3 * (WHITE_ENTRY + 1) - len(colours))
    small.putpalette(colours + padding)
    is_white = np.asarray(image.convert("L")) == WHITE
    small.paste(WHITE_ENTRY, mask=Image.fromarray(is_white))

    buffer = io.BytesIO()
    small.save(buffer, "png", dpi=original.info.get("dpi"), **PNG_EFFORT[scale])
    return buffer.getvalue()


def as_webp(png: bytes, scale: str) -> bytes:
    """The same pixels in a fifth less room, for a page."""
    buffer = io.BytesIO()
    Image.open(io.BytesIO(png)).save(buffer, "webp", lossless=True, **WEBP_EFFORT[scale])
    return buffer.getvalue()


def _with_fewer_shades(image: Image.Image) -> Image.Image:
    """The picture, rounded at the edges of lines. An area, as of a heat map, keeps its own colour."""
    # A pixel's four bytes are compared as one number.
    colours = np.asarray(image.convert("RGBA")).view("uint32")[..., 0]
    like_above = colours == np.roll(colours, 1, axis=0)
    like_left = colours == np.roll(colours, 1, axis=1)
    step = WHITE / (SHADES - 1)
    rounded = image.point(lambda shade: round(round(shade / step) * step))
    return Image.composite(image, rounded, mask=Image.fromarray(like_above & like_left))
