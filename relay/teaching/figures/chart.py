"""What the handouts' pictures share."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeAlias

from formulas.core.text import Text
from relay.document.model import Figure
from relay.wording import Wording

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure as Canvas

Say: TypeAlias = Callable[[Text], str]
Drawing: TypeAlias = "Callable[[Axes, Say], None]"


def chart(caption: Text, *labels: Text, height: float = 2.3) -> Callable[[Drawing], Figure]:
    """Turn a drawing into a figure. With no `labels` for its two axes it is a sketch, drawn to one scale."""

    def declare(drawing: Drawing) -> Figure:
        def draw(canvas: Canvas, wording: Wording) -> None:
            axes = canvas.subplots()
            drawing(axes, wording.say)
            if labels:
                axes.minorticks_off()  # on a logarithmic axis they are most of the time spent
                axes.set(xlabel=wording.say(labels[0]), ylabel=wording.say(labels[1]))
            else:
                axes.set_aspect("equal")
                axes.set_axis_off()
            if axes.get_legend_handles_labels()[0]:
                canvas.legend(loc="outside right upper")

        return Figure(caption, draw, height)

    return declare
