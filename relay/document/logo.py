"""The user's logo, as a PNG that every format can take."""

from __future__ import annotations

import base64
import io
from dataclasses import dataclass
from pathlib import Path

from formulas import InputError
from formulas.core.text import Text
from relay.document.typesetting import typeset
from relay.errors import blaming
from relay.reading.files import read_bytes, read_text

MOST_BYTES = 20_000_000
_MOST_PIXELS = 1200  # along a side: 600 to the inch at the size printed
_BOX = 50.0, 16.0  # mm
_NOT_A_PICTURE = Text("cannot be read as a picture: save it as PNG, JPEG or SVG")


@dataclass(frozen=True)
class Logo:
    png: bytes
    width: float  # mm
    height: float

    @property
    def svg(self) -> bytes:
        """The same pixels as text, which Typst can take from memory."""
        size = f'width="{self.width}" height="{self.height}"'
        image = f'<image {size} href="data:image/png;base64,{base64.b64encode(self.png).decode()}"/>'
        return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{image}</svg>'.encode()


def read_logo(path: Path) -> Logo:
    from PIL import Image, ImageOps

    with blaming(path, "logo"):
        is_svg = path.suffix.lower() == ".svg"
        content = _drawn(read_text(path, MOST_BYTES).encode()) if is_svg else read_bytes(path, MOST_BYTES)
        try:
            image = Image.open(io.BytesIO(content))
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
