"""What all pictures share. The colours are Okabe and Ito's, and shapes repeat what they say."""

import io
from typing import Any

from matplotlib.figure import Figure

BLUE, ORANGE, GREEN, GREY, INK = "#0072B2", "#D55E00", "#009E73", "#BBBBBB", "#222222"


class Picture(Figure):
    def _repr_png_(self) -> bytes:
        """Lets a notebook show the figure without pyplot."""
        buffer = io.BytesIO()
        self.savefig(buffer, format="png")
        return buffer.getvalue()


def chart(figure: Figure, title: str, x: str, y: str) -> Any:
    figure.set_size_inches(8, 4.8)
    axes = figure.subplots()
    axes.set_title(title, wrap=True, parse_math=False)
    axes.set(xlabel=x, ylabel=y)
    axes.spines[["top", "right"]].set_visible(False)
    return axes


def legend(figure: Figure, columns: int = 3) -> None:
    figure.legend(loc="outside lower center", ncols=columns, frameon=False)
