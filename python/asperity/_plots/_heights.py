"""The panels of the heights themselves: the map or trace, and their distribution."""

import math
from collections.abc import Mapping

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.image import AxesImage

from .._checks import Doubles
from .._height_map import HeightMap
from ._labels import label

_MOST_PIXELS = 1500
_UNMEASURED = "#d8d8d8"


def measured_heights(surface: HeightMap) -> Doubles:
    return surface.z[np.isfinite(surface.z)].astype(np.float64, copy=False)


def colour_limits(surface: HeightMap) -> tuple[float, float]:
    """All but the extreme heights, so that a few pits do not wash out the map."""
    heights = measured_heights(surface)
    if heights.size == 0:
        return 0.0, 1.0
    low, high = np.quantile(heights, [0.001, 0.999])
    return (low, high) if low < high else (heights.min(), heights.max())


def set_map_shape(axes: Axes, width: float, height: float) -> None:
    """True to scale, unless that would leave a sliver."""
    axes.set_aspect("equal" if 0.2 <= height / width <= 5 else "auto")
    axes.locator_params(nbins=6)


def add_colour_bar(axes: Axes, image: AxesImage, text: str, extend: str = "neither") -> None:
    bar = axes.inset_axes((1.03, 0, 0.04, 1))
    axes.figure.colorbar(image, cax=bar, label=text, extend=extend)


def draw_trace(
    axes: Axes, profile: HeightMap, start: float = 0, *, name: str = "", linewidth: float = 0.7
) -> None:
    """A profile whose first point lies at x = `start`."""
    z, stride = profile.z, math.ceil(profile.grid.nx / (4 * _MOST_PIXELS))
    starts = np.arange(0, len(z), stride)
    # The lowest and highest of each stretch, so that thinning loses no peak.
    extremes = np.column_stack([np.fmin.reduceat(z, starts), np.fmax.reduceat(z, starts)])
    x = np.repeat(start + starts * profile.grid.dx, 2)
    axes.plot(x, extremes.ravel(), linewidth=linewidth, label=name)
    axes.set(xlim=(0, start + profile.grid.lx), ylabel=label("z", profile.grid.unit))


def draw_heights(axes: Axes, surface: HeightMap, limits: tuple[float, float] | None = None) -> None:
    grid = surface.grid
    axes.set_xlabel(label("x", grid.unit))
    if grid.ly is None or grid.dy is None:
        draw_trace(axes, surface)
        return
    low, high = limits or colour_limits(surface)
    rows, columns = (math.ceil(n / _MOST_PIXELS) for n in grid.shape)
    image = axes.imshow(
        surface.z[::rows, ::columns].astype(np.float64),
        origin="lower",
        extent=(-grid.dx / 2, grid.lx - grid.dx / 2, -grid.dy / 2, grid.ly - grid.dy / 2),
        cmap=colormaps["viridis"].with_extremes(bad=_UNMEASURED),
        vmin=low,
        vmax=high,
    )
    axes.set_ylabel(label("y", grid.unit))
    set_map_shape(axes, grid.lx, grid.ly)
    add_colour_bar(axes, image, label("z", grid.unit), extend="both")


def draw_distributions(axes: Axes, surfaces: Mapping[str, HeightMap]) -> None:
    """Histograms and bearing curves on one axis of height. The keys name the surfaces."""
    samples = {name: measured_heights(surface) for name, surface in surfaces.items()}
    low = min(heights.min() for heights in samples.values())
    high = max(heights.max() for heights in samples.values())
    if low == high:
        low, high = low - (abs(low) or 1) / 100, high + (abs(high) or 1) / 100
    fewest = min(heights.size for heights in samples.values())
    edges = np.linspace(low, high, int(np.clip(math.sqrt(fewest), 5, 100)) + 1)
    ratios = np.linspace(0, 100, 501)
    bearing = axes.twiny()
    handles = []
    for index, (name, heights) in enumerate(samples.items()):
        shares = 100 * np.histogram(heights, edges)[0] / heights.size
        bars = axes.stairs(
            shares, edges, orientation="horizontal", fill=True, color=f"C{index}", alpha=0.35
        )
        bars.set_label(f"{name} histogram".strip())
        (curve,) = bearing.plot(
            ratios,
            np.percentile(heights, 100 - ratios),
            color=f"C{index}",
            linestyle="--" if index else "-",
            label=f"{name} bearing curve".strip(),
        )
        handles += [bars, curve]
    unit = next(iter(surfaces.values())).grid.unit
    axes.set(xlabel="points in a bin (%)", ylabel=label("z", unit))
    bearing.set(xlabel="material ratio (%)", xlim=(0, 100))
    # The legend goes beside the longer tail, where there is room.
    middle = np.median(next(iter(samples.values())))
    has_peaks = high - middle > middle - low
    bearing.legend(
        handles=handles, loc="upper right" if has_peaks else "lower center", frameon=False
    )
