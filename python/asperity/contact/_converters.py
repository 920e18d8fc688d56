"""To and from the solvers' own objects. They index [x, y], so heights are transposed here."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._checks import float_array, positive
from .._errors import InputError
from .._grid import Grid
from .._libraries import library
from .._surface import Surface
from .._units import conversion_factor

# SurfaceTopography's spellings. It has no imperial units.
_THEIR_UNITS = {"um": "µm", "angstrom": "Å"} | {u: u for u in ("pm", "nm", "mm", "m", "km")}


def _checked(surface: object) -> Surface:
    if not isinstance(surface, Surface):
        raise InputError(f"surface is a {type(surface).__name__}: give an asperity.Surface.")
    return surface


def centred_heights(surface: Surface) -> NDArray[np.float64]:
    """A copy of the heights less their mean. A solver needs every one of them."""
    missing = np.count_nonzero(~np.isfinite(_checked(surface).z))
    if missing:
        raise InputError(
            f"The surface has {missing} unmeasured points: call fill() first (--fill on the "
            "command line)."
        )
    heights = surface.z.astype(np.float64)
    heights -= heights.mean()
    return heights


def _sizes(grid: Grid) -> list[float]:
    return [grid.lx] if grid.ly is None else [grid.lx, grid.ly]


def _surface(heights: ArrayLike, sizes: list[float], unit: str | None, periodic: bool) -> Surface:
    z = float_array("heights", heights).T.copy()
    if z.ndim != len(sizes) or z.ndim > 2:
        raise InputError(f"heights has shape {z.shape[::-1]}, which does not fit the size {sizes}.")
    ny, ly = (None, None) if z.ndim == 1 else (len(z), sizes[1])
    return Surface(z, Grid(z.shape[-1], ny, sizes[0], ly, unit), periodic)


def to_topography(surface: Surface) -> Any:
    """The `Topography` or `UniformLineScan` of SurfaceTopography, which ContactMechanics takes.

    Unmeasured points are masked. A surface in a unit that it lacks (cm, uin, mil, in) comes in mm.
    """
    theirs = library("SurfaceTopography")
    grid = _checked(surface).grid
    factor, unit = 1.0, None
    if grid.unit is not None:
        unit = _THEIR_UNITS.get(grid.unit, "mm")
        factor = conversion_factor(grid.unit, unit)
    heights = np.multiply(surface.z.T, factor, dtype=np.float64, order="C")
    kind = theirs.UniformLineScan if grid.ny is None else theirs.Topography
    sizes = tuple(size * factor for size in _sizes(grid))
    return kind(heights, sizes, periodic=surface.periodic, unit=unit)


def from_topography(topography: Any) -> Surface:
    """The surface of an evenly spaced topography or line scan of SurfaceTopography."""
    if not getattr(topography, "is_uniform", False):
        raise InputError(
            f"topography is a {type(topography).__name__}: give an evenly spaced Topography or "
            "UniformLineScan of SurfaceTopography."
        )
    sizes = list(topography.physical_sizes)
    return _surface(topography.heights(), sizes, topography.unit, bool(topography.is_periodic))


def to_tamaas(surface: Surface, *, modulus: float = 1.0) -> tuple[Any, NDArray[np.float64]]:
    """The `(model, heights)` that Tamaas's solvers take, with the zero mean that they need.

    Args:
        surface: A surface or profile without unmeasured points.
        modulus: The contact modulus E*. The model gets it as E, with a Poisson's ratio of 0.
    """
    tamaas = library("tamaas")
    heights = np.ascontiguousarray(centred_heights(surface).T)
    kind = tamaas.model_type.basic_1d if heights.ndim == 1 else tamaas.model_type.basic_2d
    model = tamaas.ModelFactory.createModel(kind, _sizes(surface.grid), list(heights.shape))
    model.E, model.nu = positive("modulus", modulus), 0.0
    return model, heights


def from_tamaas(model: Any, heights: ArrayLike, *, unit: str | None = None) -> Surface:
    """The periodic surface of a Tamaas model and its heights.

    Args:
        model: It gives the size.
        heights: Indexed [x, y], as Tamaas's generators make them.
        unit: The unit of length, which Tamaas does not keep.
    """
    if not hasattr(model, "boundary_system_size"):
        raise InputError(f"model is a {type(model).__name__}: give a tamaas.Model.")
    surface = _surface(heights, list(model.boundary_system_size), unit, periodic=True)
    if list(surface.z.T.shape) != list(model.boundary_shape):
        raise InputError(
            f"heights has shape {surface.z.T.shape}: give the model's, {model.boundary_shape}."
        )
    return surface
