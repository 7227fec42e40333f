"""The one look of every figure."""

import io
from pathlib import Path

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from wearproof.files.storage import write_file

# Okabe and Ito's palette, which readers with colour blindness can tell apart.
BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
PINK, SKY, YELLOW, GREY, BLACK = "#cc79a7", "#56b4e9", "#d6c72a", "#8a8a8a", "#222222"
PALETTE = (BLUE, ORANGE, GREEN, RED, PINK, SKY, GREY, YELLOW, BLACK)


def panels(
    rows: int = 1, columns: int = 1, *, width: float = 7.0, height: float = 2.4
) -> tuple[Figure, list[Axes]]:
    """A figure of panels that share their x axis; `height` is one row's, in inches."""
    figure = Figure(figsize=(width, height * rows), layout="constrained")
    axes = list(figure.subplots(rows, columns, sharex=True, squeeze=False).flat)
    for panel in axes:
        panel.set_prop_cycle(color=PALETTE)
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(alpha=0.25)
    return figure, axes


def render(figure: Figure, kind: str) -> bytes:
    """The figure as "svg", "png" or "pdf"."""
    buffer = io.BytesIO()
    metadata = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(kind)
    with mpl.rc_context({"svg.hashsalt": "wearproof"}):
        figure.savefig(buffer, format=kind, dpi=130, metadata=metadata)
    return buffer.getvalue()


def save(figure: Figure, path: Path) -> None:
    """Write the figure in the format that the path's ending names."""
    write_file(path, render(figure, path.suffix.lstrip(".").lower()))


def figure_path(out: Path, name: str) -> Path:
    """`out` if it names a figure's file, and otherwise `name` in that folder."""
    return out if out.suffix.lower() in (".png", ".svg", ".pdf") else out / name
