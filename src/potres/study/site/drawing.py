"""What the page's figures share: their size, their colours, and how they get into the page."""

import io
from base64 import b64encode
from collections.abc import Callable
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

INK, BLUE, ORANGE, GREEN, GREY = "#1c2430", "#1f5a99", "#c2571a", "#2a7f62", "#6b7480"
# Dashes tell the lines apart on a printer without colour.
MODEL_LINES: dict[str, dict[str, Any]] = {
    "europe": {"color": BLUE, "linewidth": 1.8},
    "eshm20": {"color": ORANGE, "linewidth": 1.2, "linestyle": "--"},
    "europe-faults": {"color": GREEN, "linewidth": 1.2, "linestyle": "-."},
}
# The width of the text on A4.
_WIDTH_IN = 7.1
_STYLE: dict[Any, Any] = {
    "font.size": 8,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "axes.titlesize": 9,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "grid.color": "#e1e4e8",
    "grid.linewidth": 0.5,
    "legend.fontsize": 7.5,
    "legend.frameon": False,
    # A name is text, even with a $ in it, and the reader's fonts have its letters.
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "potres",
}


def as_image(draw: Callable[[Figure], None], height_in: float) -> str:
    """The figure as a data URL. Margins are fixed, since fitting them is slow."""
    # A user's own settings of Matplotlib must not change the page.
    with matplotlib.rc_context():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        draw(figure := Figure((_WIDTH_IN, height_in)))
        metadata = dict.fromkeys(("Date", "Creator", "Format", "Type"))
        figure.savefig(stream := io.BytesIO(), format="svg", dpi=200, metadata=metadata)
    return f"data:image/svg+xml;base64,{b64encode(stream.getvalue()).decode()}"


def panels(figure: Figure, count: int, legend_rows: int = 0, **sharing: Any) -> list[Axes]:
    """Side by side, with room for titles above and for a legend below."""
    height = figure.get_figheight()
    bottom = (0.45 + 0.2 * legend_rows) / height
    margins = {"left": 0.105, "right": 0.985, "bottom": bottom, "top": 1 - 0.27 / height}
    margins["wspace"] = 0.09 if sharing.get("sharey") else 0.22
    return list(figure.subplots(1, count, squeeze=False, gridspec_kw=margins, **sharing)[0])


def legend_below(figure: Figure, axes: Axes, columns: int) -> None:
    figure.legend(*axes.get_legend_handles_labels(), loc="lower center", ncols=columns, borderpad=0)


def logarithmic(axes: Axes, which: str) -> None:
    for name in which:
        axes.set(**{f"{name}scale": "log"})
        axis = getattr(axes, f"{name}axis")
        axis.set_major_formatter(lambda value, _: f"{value:.6f}".rstrip("0").rstrip("."))
        axis.set_minor_locator(NullLocator())
