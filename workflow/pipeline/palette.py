"""A figure has few colours, and its PNG file is a third of the size with a palette."""

import io

from PIL import Image


def reduced(png: bytes) -> bytes:
    image, buffer = Image.open(io.BytesIO(png)), io.BytesIO()
    small = image.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
    small.putpalette(
        [255 if value > 252 else value for value in small.getpalette() or []]
    )  # white stays white
    small.save(buffer, "png", dpi=image.info.get("dpi"))
    return buffer.getvalue()
