"""Drawing a figure, the same way every time."""

from __future__ import annotations

import io
import warnings
from typing import TYPE_CHECKING, Any

from relay.document.model import Figure
from relay.wording import Wording

if TYPE_CHECKING:
    from matplotlib.axis import Axis

WIDTH = 6.7  # inches: the text width of an A4 page

# Told apart by colour-blind readers, and in grey.
BLUE, ORANGE, GREEN, PURPLE, RED, GREY = "#1f5a96", "#e69f00", "#2a9d8f", "#8e6bb0", "#b3261e", "#6b7280"
BACKING = {"facecolor": "white", "edgecolor": "none", "pad": 0.5}  # for a label that a line may cross

_STYLE: Any = {
    "font.size": 8.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e3e6ea",
    "legend.frameon": False,
    "lines.linewidth": 1.5,
    "pdf.fonttype": 42,
    "svg.hashsalt": "relay",
    "text.parse_math": False,  # a $ in a site's name is a $
}
# Left out, so that the same figure gives the same bytes.
_STAMPS = {"svg": ("Date", "Creator"), "png": ("Software",), "pdf": ("CreationDate", "Creator", "Producer")}


def picture(figure: Figure, wording: Wording, kind: str = "svg") -> bytes:
    import matplotlib.style
    from cycler import cycler
    from matplotlib.figure import Figure as Canvas
    from matplotlib.layout_engine import ConstrainedLayoutEngine

    layout = ConstrainedLayoutEngine()
    colours: Any = {"axes.prop_cycle": cycler(color=[BLUE, ORANGE, GREEN, PURPLE, RED, GREY])}
    with matplotlib.style.context(["default", _STYLE | colours]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        canvas = Canvas(figsize=(WIDTH, figure.height), layout=layout)
        figure.draw(canvas, wording)
        for axes in canvas.axes:
            for axis in (axes.xaxis, axes.yaxis):
                _localise(axis, wording)
        # Left to itself, savefig would draw everything twice to lay it out.
        layout.execute(canvas)
        canvas.set_layout_engine(None)
        buffer = io.BytesIO()
        canvas.savefig(buffer, format=kind, dpi=200, metadata=dict.fromkeys(_STAMPS[kind]))
    return buffer.getvalue()


def _localise(axis: Axis, wording: Wording) -> None:
    """Plain tick numbers with the reader's decimal mark, unless the figure chose its own labels."""
    from matplotlib.ticker import FuncFormatter, NullFormatter

    def tick(value: float, _: int) -> str:
        if abs(value) >= 1e7:
            return wording.number(f"{value:.4g}")
        digits = f"{round(value, 12) + 0.0:.12f}".rstrip("0").rstrip(".")
        return wording.number(f"{value:,.0f}".replace(",", " ") if abs(value) >= 1e4 else digits)

    if axis.isDefault_majfmt:
        axis.set_major_formatter(FuncFormatter(tick))
        axis.set_minor_formatter(NullFormatter())


def short(name: str, most: int = 28) -> str:
    """A user's name, cut to fit beside an axis."""
    return name if len(name) <= most else name[: most - 1] + "…"
