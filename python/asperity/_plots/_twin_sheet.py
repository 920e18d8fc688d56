"""The sheet that shows a scan beside its twin."""

import math
from collections.abc import Mapping

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._analysis._analyze import Settings, measure
from .._checks import Doubles
from .._field import count_missing
from .._height_map import HeightMap
from ._figures import new_figure
from ._heights import colour_limits, draw_distributions, draw_heights, draw_trace, set_map_shape
from ._labels import headline, in_readable_unit, label
from ._sheets import _reach, _spectrum_title
from ._texture import draw_autocorrelation, draw_spectrum

# A larger surface shows a part, since thinning would hide the shapes.
_MOST_RELIEF_POINTS = 1024
_UNMEASURED = "#c9d7ea"


def _slopes(surface: HeightMap) -> list[Doubles]:
    """Forward differences along x, and along y on a surface, at the same points."""
    z, grid = surface.z.astype(np.float64, copy=False), surface.grid
    if grid.dy is None:
        return [np.diff(z) / grid.dx]
    return [np.diff(z, axis=1)[:-1] / grid.dx, np.diff(z, axis=0)[:, :-1] / grid.dy]


def slope_sizes(surface: HeightMap) -> Doubles:
    """The size of the gradient wherever its points are measured."""
    sizes: Doubles = np.sqrt(sum(slope**2 for slope in _slopes(surface)))
    return sizes[np.isfinite(sizes)]


def typical_slope(surface: HeightMap) -> float:
    """The slope that `draw_relief` should show as bright, so that a smooth ground shows too."""
    sizes = slope_sizes(surface)
    return (float(np.quantile(sizes, 0.85) or sizes.max()) if sizes.size else 0) or 1.0


def draw_relief(axes: Axes, surface: HeightMap, typical: float) -> None:
    """Lit from the upper left. A profile shows its slope."""
    grid = surface.grid
    axes.set_xlabel(label("x", grid.unit))
    if grid.dy is None:
        draw_trace(axes, HeightMap(np.append(_slopes(surface)[0], np.nan), grid))
        axes.set_ylabel("slope")
        return
    along_x, along_y = (s[:_MOST_RELIEF_POINTS, :_MOST_RELIEF_POINTS] for s in _slopes(surface))
    width, height = along_x.shape[1] * grid.dx, along_x.shape[0] * grid.dy
    axes.imshow(
        np.tanh((along_x - along_y) / (math.sqrt(2) * typical)),
        origin="lower",
        extent=(0, width, 0, height),
        cmap=colormaps["gray"].with_extremes(bad=_UNMEASURED),
        vmin=-1,
        vmax=1,
    )
    axes.set_ylabel(label("y", grid.unit))
    set_map_shape(axes, width, height)


def draw_slope_distributions(axes: Axes, surfaces: Mapping[str, HeightMap]) -> None:
    """On a logarithmic axis, where a flat top and its steep flanks both show."""
    samples = {name: slope_sizes(surface) for name, surface in surfaces.items()}
    axes.set(xlabel="size of the slope", ylabel="points in a bin (%)")
    rising = np.concatenate([sizes[sizes > 0] for sizes in samples.values()])
    if rising.size == 0:
        return
    low, high = np.quantile(rising, [0.002, 0.9999])
    bins = int(np.clip(math.sqrt(rising.size / len(samples)), 5, 80))
    edges = np.geomspace(low / 1.2, high * 1.2, bins + 1)
    for index, (name, sizes) in enumerate(samples.items()):
        if sizes.size == 0:
            continue
        axes.stairs(
            100 * np.histogram(sizes, edges)[0] / sizes.size,
            edges,
            fill=index == 0,
            color=f"C{index}",
            alpha=1 if index else 0.35,
            linewidth=1.5,
            label=f"{name}: median {np.median(sizes):.3g}",
        )
    axes.set(xscale="log", ylim=(0, 1.25 * axes.get_ylim()[1]))  # Room for the legend.
    axes.legend(loc="upper left", frameon=False)


def comparison(scan: HeightMap, twin: HeightMap) -> Figure:
    """A scan and its twin side by side, on the same scales."""
    scan = in_readable_unit(scan)
    if scan.grid.unit is not None and twin.grid.unit != scan.grid.unit:
        twin = twin.to(scan.grid.unit)
    surfaces = {"scan": scan, "twin": twin}
    # A periodic twin would get spectral slopes, and its scan forward ones.
    alike = Settings(slope="forward")
    parameters = {name: measure(surface, alike) for name, surface in surfaces.items()}
    is_profile = scan.grid.ny is None
    figure = new_figure(15.5, 10.5 if is_profile else 13)
    figure.suptitle("\n".join(f"{name}:   {headline(p)}" for name, p in parameters.items()))
    panels = figure.subplots(3, 3, height_ratios=(1 if is_profile else 1.25, 1, 1))
    slopes, distribution, spectrum = panels[:, 2]
    limits, reach, typical = colour_limits(scan), _reach(parameters["scan"]), typical_slope(scan)
    for (name, surface), column in zip(surfaces.items(), panels.T, strict=False):
        relief, heights, correlation = column
        draw_relief(relief, surface, typical)
        draw_heights(heights, surface, limits)
        draw_autocorrelation(correlation, surface, reach, 0.2)
        if count_missing(surface):
            spectrum.plot([], [], label=f"{name}: none, since it has holes")
        else:
            draw_spectrum(spectrum, surface, name)
        relief.set_title(f"{'Slope' if is_profile else 'Relief'} of the {name}")
        heights.set_title(f"Heights of the {name}")
        correlation.set_title(f"Autocorrelation of the {name}")
    if is_profile:
        for of_scan, of_twin in panels[:2, :2]:
            of_twin.sharey(of_scan)
    draw_slope_distributions(slopes, surfaces)
    draw_distributions(distribution, surfaces)
    slopes.set_title("Slope distribution")
    distribution.set_title("Height distribution")
    spectrum.set_title(_spectrum_title(scan))
    return figure
