"""The one look of every plot: legible on a projector, safe for colour-blind readers.

Figures are made without pyplot, so they never pile up and need no backend.
"""

import io
from typing import Any

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import ScalarFormatter
from PIL import Image

from energetics.language import current_language

# Okabe and Ito's palette
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, YELLOW, GREY = "#CC79A7", "#56B4E9", "#F0E442", "#777777"
COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, GREY, YELLOW)

_LOOK: dict[Any, Any] = {
    "font.size": 13,
    "axes.titlesize": 14,
    "axes.titlelocation": "left",
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#dddddd",
    "lines.linewidth": 2.4,
    "legend.frameon": False,
    "legend.fontsize": 12,
    "svg.hashsalt": "energetics",
}


class _CommaFormatter(ScalarFormatter):
    def __call__(self, x: float, pos: int | None = None) -> str:
        return super().__call__(x, pos).replace(".", ",")


class Plot(Figure):
    """A figure that shows itself in a notebook without pyplot."""

    def _repr_png_(self) -> bytes:
        return png(self)

    def __repr__(self) -> str:
        return "<Plot>"


def new_figure(width: float = 9, height: float = 4.8, *, fitted: bool = True) -> Plot:
    """An empty figure, in inches. Fitting the layout doubles the time to draw, so a figure
    under a slider passes `fitted=False` and sets its margins with `subplots_adjust`."""
    mpl.rcParams.update(_LOOK)
    figure = Plot((width, height), layout="constrained" if fitted else None)
    FigureCanvasAgg(figure)
    return figure


def _localise(axes: Axes) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        if type(axis.get_major_formatter()) is ScalarFormatter:
            axis.set_major_formatter(_CommaFormatter())


def _finish(figure: Figure) -> None:
    if current_language() == "ru":
        for axes in figure.axes:
            _localise(axes)


def png(figure: Figure, dpi: int = 100) -> bytes:
    """The figure as PNG, with decimal commas on its axes in Russian."""
    _finish(figure)
    figure.set_dpi(dpi)
    canvas: Any = figure.canvas
    canvas.draw()  # savefig would draw a fitted figure twice
    image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba())
    out = io.BytesIO()
    image.convert("RGB").save(out, "PNG", compress_level=3)
    return out.getvalue()


def svg(figure: Figure) -> str:
    """The figure as an `<svg>` element, with its letters as outlines."""
    _finish(figure)
    out = io.StringIO()
    blank = dict.fromkeys(("Creator", "Date", "Format", "Type"))
    figure.savefig(out, format="svg", metadata=blank)
    return out.getvalue()[out.getvalue().index("<svg") :]
