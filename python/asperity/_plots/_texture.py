"""The panels of the texture: the autocorrelation and the PSD."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from numpy.typing import NDArray

from .._analysis import Curve, psd
from .._checks import Doubles, Floats
from .._core import analysis
from .._field import field_of
from .._grid import Grid
from .._height_map import HeightMap
from ._heights import add_colour_bar, set_map_shape
from ._labels import label

_MOST_LAGS = 300
_MOST_WAVENUMBERS = 400
_TARGET_COLOUR = "black"


def _lags(reach: float, count: int, step: float) -> NDArray[np.int_]:
    last = max(1, math.ceil(min(reach / step, (count - 1) // 2)))
    stride = math.ceil(last / _MOST_LAGS)
    return np.arange(-(last // stride), last // stride + 1) * stride


def _draw_contours(
    axes: Axes, x: Floats, y: Floats, values: Doubles, level: float, colour: str, style: str
) -> None:
    if np.nanmin(values) < level < np.nanmax(values):
        axes.contour(x, y, values, [level], colors=colour, linestyles=style, linewidths=1.4)


def draw_autocorrelation(
    axes: Axes, surface: HeightMap, reach: float, threshold: float, target: Doubles | None = None
) -> None:
    """Lags up to `reach`. `target` is a cyclic autocorrelation on the same grid."""
    grid = surface.grid
    i = _lags(reach, grid.nx, grid.dx)
    if grid.ny is None or grid.dy is None:
        i = i[i >= 0]
        values = analysis.autocorrelation(*field_of(surface), i[-1], 0).values[0]
        axes.plot(i * grid.dx, values[i], label="measured")
        if target is not None:
            axes.plot(i * grid.dx, target[i], "--", color=_TARGET_COLOUR, label="target")
        axes.axhline(threshold, color="grey", linewidth=0.7, label=f"threshold {threshold:g}")
        axes.set(xlabel=label("lag", grid.unit), ylabel="autocorrelation", xlim=(0, None))
        axes.legend(loc="upper right", frameon=False)
        return

    j = _lags(reach, grid.ny, grid.dy)
    x, y, window = i * grid.dx, j * grid.dy, np.ix_(j, i)
    values = analysis.autocorrelation(*field_of(surface), i[-1], j[-1]).values[window]
    right, top = x[-1] + (x[1] - x[0]) / 2, y[-1] + (y[1] - y[0]) / 2
    image = axes.imshow(
        values, origin="lower", extent=(-right, right, -top, top), cmap="RdBu_r", vmin=-1, vmax=1
    )
    _draw_contours(axes, x, y, values, threshold, "C0", "solid")
    handles = [Line2D([], [], color="C0", label=f"measured {threshold:g}")]
    if target is not None:
        _draw_contours(axes, x, y, target[window], threshold, _TARGET_COLOUR, "dashed")
        handles.append(
            Line2D([], [], color=_TARGET_COLOUR, linestyle="--", label=f"target {threshold:g}")
        )
    axes.legend(handles=handles, loc="upper left", fontsize="small")
    axes.set(xlabel=label("lag along x", grid.unit), ylabel=label("lag along y", grid.unit))
    set_map_shape(axes, right, top)
    add_colour_bar(axes, image, "autocorrelation")


def _thinned(curve: Curve, floor: float) -> Curve:
    """Means over bands of equal logarithmic width, with gaps where they are below `floor`."""
    starts = np.unique(np.geomspace(1, len(curve.x), _MOST_WAVENUMBERS).astype(int)) - 1
    counts = np.diff(starts, append=len(curve.x))
    q, values = (np.add.reduceat(part, starts) / counts for part in curve)
    return Curve(q, np.where(values > floor, values, np.nan))


def _target_spectrum(power: Doubles, grid: Grid) -> Curve:
    lx, ly = grid.lx, grid.ly or 1.0
    table = analysis.Table(np.atleast_2d(power * (lx * ly)), 2 * math.pi / lx, 2 * math.pi / ly)
    return Curve(*analysis.spectrum_curve(table, analysis.Axis.radial))


def draw_spectrum(axes: Axes, surface: HeightMap, name: str, target: Doubles | None = None) -> None:
    """The radial PSD. `target` is each mode's share of the variance."""
    grid, z = surface.grid, surface.z
    # Beyond a cutoff only the rounding of the heights is left, which would squash the rest.
    rounding = float(np.finfo(z.dtype).eps) * float(np.abs(z).max())
    floor = 10 * rounding**2 * grid.dx * (grid.dy or 1.0)
    curve = _thinned(psd(surface, "radial", window=not surface.periodic), floor)
    axes.plot(*curve, marker="." if np.isfinite(curve.values).sum() < 30 else "", label=name)
    if target is not None:
        asked = _target_spectrum(target * z.var(dtype=np.float64), grid)
        axes.plot(*_thinned(asked, floor), "--", color=_TARGET_COLOUR, label="target")
    if np.isfinite(curve.values).any():
        axes.set(xscale="log", yscale="log")
    axes.set_xlabel(label("wavenumber", grid.unit, -1))
    axes.set_ylabel(label("PSD", grid.unit, 2 + len(grid.shape)))
    axes.grid(visible=True, alpha=0.3)
    if len(axes.lines) > 1:
        axes.legend(loc="upper right", frameon=False)
