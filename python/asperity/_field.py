"""A surface as the compiled analysis takes it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._checks import Doubles
from ._height_map import HeightMap


class Field(NamedTuple):
    z: Doubles
    grid: _core.Grid
    periodic: bool


def as_surface(surface: HeightMap | ArrayLike) -> HeightMap:
    """A plain array has a step of 1 and is not periodic."""
    return surface if isinstance(surface, HeightMap) else HeightMap(surface)


def field_of(surface: HeightMap) -> Field:
    z = surface.z
    if z.dtype != np.float64:
        _core.require_memory(8.0 * z.size, f"A double-precision copy of heights of shape {z.shape}")
    return Field(np.ascontiguousarray(z, np.float64), surface.grid._to_core(), surface.periodic)


def count_missing(surface: HeightMap) -> int:
    return int(np.count_nonzero(np.isnan(surface.z)))
