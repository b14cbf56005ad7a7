"""The data in a figure, read back from the drawn objects so that it cannot differ from them."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import Collection, PathCollection, QuadMesh
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from hetmacro.numerics.arrays import Array
from hetmacro.numerics.checks import require
from hetmacro.report.style import ZERO_LINE

Drawn = Line2D | Collection | AxesImage | Patch


def plotted_data(figure: Figure) -> pd.DataFrame:
    """A row for each point: panel, title, series, label, x, y.

    Panels and series are numbered from 1. A bar is its centre and length, a band its outline, and
    a heat map its values (y) in row order (x). Hide points by masking them: NaN is refused.
    """
    frames = []
    drawn = [ax for ax in figure.axes if ax.get_label() != "<colorbar>"]
    for panel, ax in enumerate(drawn, start=1):
        for series, (label, points) in enumerate(_series(ax), start=1):
            name = "" if label.startswith("_") else label
            require(
                np.all(np.isfinite(points)),
                f"series {series} ({name or 'unlabelled'}) in panel {panel} holds NaN or infinity",
            )
            keys = {"panel": panel, "title": ax.get_title(), "series": series, "label": name}
            frames.append(pd.DataFrame({**keys, "x": points[:, 0] + 0.0, "y": points[:, 1] + 0.0}))
    require(frames, "the figure has no data in it")
    return pd.concat(frames, ignore_index=True)


def _series(ax: Axes) -> Iterator[tuple[str, Array]]:
    in_bars: set[Artist] = set()
    for bars in ax.containers:
        if (lengths := getattr(bars, "datavalues", None)) is not None:
            in_bars.update(bars)
            along = int(getattr(bars, "orientation", None) == "horizontal")
            centres = [bar.get_center()[along] for bar in bars]
            yield str(bars.get_label()), np.column_stack([centres, lengths])
    drawn: list[Drawn] = [*ax.lines, *ax.collections, *ax.images, *ax.patches]
    for artist in drawn:
        if artist not in in_bars and artist.get_label() != ZERO_LINE:
            yield str(artist.get_label()), _points(artist)


def _points(artist: Drawn) -> Array:
    if isinstance(artist, Line2D):
        points = np.asarray(artist.get_xydata(), dtype=float)
        hidden = np.ma.getmask(artist.get_xdata()) | np.ma.getmask(artist.get_ydata())
        return points[~np.broadcast_to(hidden, len(points))]
    if isinstance(artist, PathCollection):
        return np.ma.compress_rows(np.ma.asarray(artist.get_offsets(), dtype=float))
    if isinstance(artist, QuadMesh | AxesImage):
        values: Array = np.ma.asarray(artist.get_array(), dtype=float).ravel()
        return np.ma.compress_rows(np.ma.column_stack([np.arange(len(values)), values]))
    if isinstance(artist, Patch):
        return np.asarray(artist.get_patch_transform().transform(artist.get_path().vertices))
    return np.vstack([np.empty((0, 2)), *(path.vertices for path in artist.get_paths())])
