"""A figure has few colours, and its PNG file is a third of the size with a palette."""

import io

import numpy as np
from PIL import Image


def reduced(png: bytes) -> bytes:
    original, buffer = Image.open(io.BytesIO(png)), io.BytesIO()
    pixels = np.asarray(original.convert("RGB"))
    # Sixteen shades of each colour will do at the edges of lines. An area, as of a heat map, keeps its own.
    flat = np.all([pixels == np.roll(pixels, 1, axis) for axis in (0, 1)], axis=(0, 3))
    shades = (np.round(np.arange(256) / 17) * 17).astype("uint8")
    image = Image.fromarray(np.where(flat[..., None], pixels, shades[pixels]))
    small = image.quantize(255, Image.Quantize.FASTOCTREE)
    # White gets the last entry, or pale colours would tint the background.
    small.putpalette([*(small.getpalette() or []), *[255] * 768][:765] + [255] * 3)
    small.paste(255, mask=Image.fromarray(np.asarray(image.convert("L")) == 255))
    small.save(buffer, "png", dpi=original.info.get("dpi"), optimize=True)
    return buffer.getvalue()
