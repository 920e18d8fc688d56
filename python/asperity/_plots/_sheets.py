"""Whole pictures, put together from the panels."""

import math
from dataclasses import replace
from typing import Protocol

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .._analysis import ProfileParameters, SurfaceParameters
from .._analysis._analyze import Evaluation, Settings, evaluate, measure
from .._checks import Doubles, positive
from .._field import count_missing
from .._grid import Grid
from .._height_map import HeightMap
from ._figures import Picture, new_figure
from ._heights import draw_distributions, draw_heights
from ._labels import headline, in_readable_unit
from ._profile import profile_sheet
from ._texture import draw_autocorrelation, draw_spectrum


class HasTarget(Protocol):
    def _target(self, grid: Grid) -> tuple[Doubles, Doubles]:
        """The autocorrelation and each mode's share of the variance, in the order of an FFT."""


def _reach(parameters: SurfaceParameters | ProfileParameters) -> float:
    """The lags that show the central peak of the autocorrelation with some room around it."""
    if isinstance(parameters, ProfileParameters):
        reach = 4 * parameters.ral
    else:
        reach = min(2 / parameters.str, 20) * parameters.sal
    return reach if math.isfinite(reach) else math.inf


def _has_texture(surface: HeightMap, *panels: Axes) -> bool:
    """Where it has none, the panels say why."""
    if missing := count_missing(surface):
        reason = f"{missing} points are not measured:\nfill them first."
    elif surface.z.min() == surface.z.max():
        reason = "The heights are constant."
    else:
        return True
    for axes in panels:
        axes.text(0.5, 0.5, reason, ha="center", va="center", transform=axes.transAxes)
        axes.set(xticks=[], yticks=[])
    return False


def _spectrum_title(surface: HeightMap) -> str:
    return "PSD" if surface.grid.ny is None else "Radial PSD"


def _in_unit_of(shown: HeightMap, surface: HeightMap, settings: Settings) -> Settings:
    def scaled(name: str, length: float | None) -> float | None:
        return (
            None if length is None else positive(name, length) * (shown.grid.lx / surface.grid.lx)
        )

    return replace(
        settings,
        cutoff=scaled("cutoff", settings.cutoff),
        short_cutoff=scaled("short_cutoff", settings.short_cutoff),
    )


def sheet(
    surface: HeightMap, texture: HasTarget | None = None, *, settings: Settings | None = None
) -> Figure:
    """Heights, their distribution, autocorrelation and PSD, with the target of `texture` on top.

    With a cutoff it shows the roughness. A profile with a cutoff or sections has its own sheet.
    """
    asked_acf, asked_power = (None, None) if texture is None else texture._target(surface.grid)
    given, surface = surface, in_readable_unit(surface)
    settings = _in_unit_of(surface, given, settings or Settings())
    parameters = measure(surface, settings)
    if settings.cutoff is not None:
        parts = evaluate(surface, settings)
        if isinstance(parameters, ProfileParameters):
            return profile_sheet(parts, parameters)
        surface = parts.roughness
    elif settings.sections is not None and isinstance(parameters, ProfileParameters):
        mean_line = float(np.nanmax(surface.z)) - parameters.rpt
        roughness = HeightMap(surface.z - mean_line, surface.grid)
        return profile_sheet(Evaluation(surface, roughness, 0, settings.sections), parameters)

    figure = new_figure(11, 8.5)
    figure.suptitle(headline(parameters))
    (heights, distribution), (correlation, spectrum) = figure.subplots(2, 2)
    draw_heights(heights, surface)
    if surface.grid.ny is None:
        heights.hlines(np.nanmean(surface.z), 0, surface.grid.lx, colors="C1", zorder=3)
    draw_distributions(distribution, {"": surface})
    # Unmeasured points leave an autocorrelation, but no PSD.
    if parameters.m0 > 0 or _has_texture(surface, correlation):
        draw_autocorrelation(
            correlation, surface, _reach(parameters), settings.threshold, asked_acf
        )
    if _has_texture(surface, spectrum):
        draw_spectrum(spectrum, surface, "measured", asked_power)
    heights.set_title("Heights")
    distribution.set_title("Height distribution")
    correlation.set_title("Autocorrelation")
    spectrum.set_title(_spectrum_title(surface))
    return figure


def thumbnail(surface: HeightMap) -> bytes:
    """The heights alone, as a small PNG."""
    figure = Picture(figsize=(5, 2.5 if surface.grid.ny is None else 3.8), layout="constrained")
    draw_heights(figure.add_subplot(), in_readable_unit(surface))
    return figure._repr_png_()
