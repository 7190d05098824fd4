"""The user's logo, as a PNG that every format can take."""

from __future__ import annotations

import io
from dataclasses import dataclass
from pathlib import Path

from formulas import InputError
from relay.document.typesetting import typeset
from relay.errors import blaming
from relay.files import read_bytes

_MOST_BYTES = 20_000_000
_MOST_PIXELS = 1200  # along a side: 600 to the inch at the size printed
_BOX = 50.0, 16.0  # mm
_NOT_A_PICTURE = "cannot be read as a picture: save it as PNG, JPEG or SVG"


@dataclass(frozen=True)
class Logo:
    png: bytes
    width: float  # mm
    height: float


def read_logo(path: Path) -> Logo:
    from PIL import Image, ImageOps

    with blaming(path, "logo"):
        content = read_bytes(path, _MOST_BYTES)
        try:
            image = Image.open(io.BytesIO(_drawn(content) if path.suffix.lower() == ".svg" else content))
            upright = ImageOps.exif_transpose(image).convert("RGBA")
        except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
            raise InputError(_NOT_A_PICTURE) from None
    upright.thumbnail((_MOST_PIXELS, _MOST_PIXELS))
    upright.info.clear()
    upright.save(buffer := io.BytesIO(), "png")
    scale = min(room / side for room, side in zip(_BOX, upright.size, strict=True))
    return Logo(buffer.getvalue(), round(scale * upright.width, 2), round(scale * upright.height, 2))


def _drawn(svg: bytes) -> bytes:
    import typst

    source = """
        #set page(width: auto, height: auto, margin: 0pt, fill: none)
        #context {
          let size = measure(image("logo.svg"))
          image("logo.svg", width: 2in * (size.width / calc.max(size.width, size.height)))
        }
    """
    try:
        return typeset(source, {"logo.svg": svg}, typst.Fonts(), format="png", ppi=_MOST_PIXELS / 2)
    except typst.TypstError:
        raise InputError(_NOT_A_PICTURE) from None
