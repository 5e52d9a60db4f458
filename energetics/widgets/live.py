"""A picture that is redrawn in place, so that nothing flickers or piles up."""

import ipywidgets
from matplotlib.figure import Figure

from energetics.present.style import png


class LiveImage:
    def __init__(self) -> None:
        layout = {"max_width": "100%", "object_fit": "contain", "align_self": "flex-start"}
        self.widget = ipywidgets.Image(format="png", layout=layout | {"display": "none"})

    def show(self, figure: Figure | None) -> None:
        """Replace the picture; None hides it."""
        if figure is not None:
            self.widget.value = png(figure)
        self.widget.layout.display = "none" if figure is None else None
