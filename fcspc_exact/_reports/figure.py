"""A figure in our style, wherever it is saved or shown. Importing this needs matplotlib."""

import io
from typing import Any

import matplotlib
from matplotlib.figure import Figure

STYLE: Any = {
    "font.family": "serif",
    "font.size": 8,
    "mathtext.fontset": "dejavuserif",
    "axes.titlesize": 8,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "pdf.fonttype": 42,
    "svg.hashsalt": "fcspc",
}


class StyledFigure(Figure):
    """Pyplot does not know of it, so a notebook must be given its image."""

    def savefig(self, *arguments: Any, **options: Any) -> None:
        with matplotlib.rc_context(STYLE):
            super().savefig(*arguments, **options)

    def _repr_png_(self) -> bytes:
        image = io.BytesIO()
        self.savefig(image, format="png", dpi=130)
        return image.getvalue()
