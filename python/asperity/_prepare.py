"""Levelling, filling, cropping and filtering: the bodies of those methods of `Surface`."""

from typing import Any, TypeVar

from ._checks import Doubles, flag, integer, number, optional_integer, optional_number
from ._core import prepare
from ._errors import AccuracyWarning, InputError, warn_each
from ._field import field_of
from ._grid import Grid
from ._height_map import HeightMap

AnyMap = TypeVar("AnyMap", bound=HeightMap)
HIGHEST_ORDER = 12


def _grid_for(shape: tuple[int, ...], whole: Grid) -> Grid:
    """The grid of a part of `whole`."""
    if shape == whole.shape:
        return whole
    if whole.dy is None:
        return Grid(shape[0], None, shape[0] * whole.dx, None, whole.unit)
    return Grid(shape[1], shape[0], shape[1] * whole.dx, shape[0] * whole.dy, whole.unit)


def like(
    surface: AnyMap,
    result: tuple[Doubles, bool, list[str]],
    category: type[Warning] = AccuracyWarning,
) -> AnyMap:
    """A result of the core in the type and precision of `surface`, after raising its warnings."""
    z, periodic, warnings = result
    warn_each(warnings, category)
    heights = z.astype(surface.z.dtype, copy=False)
    made = type(surface)(heights, _grid_for(z.shape, surface.grid), periodic)
    made._cutoff_steps = surface._cutoff_steps
    return made


def level(surface: AnyMap, order: int, rows: bool) -> AnyMap:
    order = integer("order", order, 0, HIGHEST_ORDER)
    return like(surface, prepare.level(*field_of(surface), order, flag("rows", rows)))


def fill(surface: AnyMap, textured: bool, seed: int | None) -> AnyMap:
    seed = optional_integer("seed", seed, 0, 2**64 - 1)
    return like(surface, prepare.fill(*field_of(surface), flag("textured", textured), seed or 0))


def _range(name: str, limits: Any) -> tuple[float, float] | None:
    if limits is None:
        return None
    try:
        start, stop = limits
    except (TypeError, ValueError):
        raise InputError(f"{name}={limits!r} is not a range: give (start, stop).") from None
    return number(name, start), number(name, stop)


def crop(surface: AnyMap, x: tuple[float, float] | None, y: tuple[float, float] | None) -> AnyMap:
    i, j, nx, ny = prepare.region_within(surface.grid._to_core(), _range("x", x), _range("y", y))
    z = surface.z[i : i + nx] if surface.z.ndim == 1 else surface.z[j : j + ny, i : i + nx]
    whole = z.shape == surface.grid.shape
    return type(surface)(z.copy(), _grid_for(z.shape, surface.grid), surface.periodic and whole)


def gaussian_filter(
    surface: AnyMap, short_cutoff: float | None, long_cutoff: float | None, robust: bool
) -> AnyMap:
    short = optional_number("short_cutoff", short_cutoff)
    long = optional_number("long_cutoff", long_cutoff)
    result = prepare.filter(*field_of(surface), short, long, flag("robust", robust))
    # The filter does what was asked even with an odd cutoff, so that is no AccuracyWarning.
    filtered = like(surface, result, UserWarning)
    if long is not None and not surface.periodic:
        filtered._cutoff_steps = long / surface.grid.dx
    return filtered
