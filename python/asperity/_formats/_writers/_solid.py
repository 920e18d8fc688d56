"""The body beneath a surface, flat or round, as STL and the finite-element meshes share it."""

import math
from typing import Any, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..._checks import index_of, number
from ..._errors import InputError
from ..._height_map import HeightMap
from ._requirements import areal_steps, complete_range

Wrap: TypeAlias = Literal["shaft", "bore"]
Indices: TypeAlias = NDArray[np.intp]
Points: TypeAlias = NDArray[np.float64]

# A floor that is this share of the shorter side is sturdy enough to print and to load.
_FLOOR_PER_SIDE = 1 / 20


class Body:
    """The material between a surface and a flat base below it.

    Row j, column i and height have a place in space. In every kind of body these three directions
    are right-handed, and the height points out of the material.
    """

    is_round = False

    def __init__(self, surface: HeightMap, base: float | None) -> None:
        self.z, self.grid = surface.z, surface.grid
        self.dx, self.dy = areal_steps(surface)
        self.rows, self.columns = surface.z.shape
        self.low, self.high = complete_range(surface)
        self.base = self._default_base() if base is None else number("base", base)
        if self.base >= self.low:
            raise InputError(
                f"base={self.base!r} is not below the lowest point: give less than {self.low:.7g}."
            )

    def _side(self) -> float:
        return min(self.grid.lx, len(self.z) * self.dy)

    def _floor(self) -> float:
        return max(self.high - self.low, _FLOOR_PER_SIDE * self._side())

    def _default_base(self) -> float:
        # Heights that already stand on such a floor are taken to be measured from its underside.
        return 0.0 if self._floor() <= self.low <= self._side() else self.low - self._floor()

    def heights(self, j: Indices, i: Indices) -> Points:
        """One step beyond an edge, they are those of the opposite one."""
        return np.asarray(self.z[j % len(self.z), i % self.columns], np.float64)

    def place(self, j: Indices, i: Indices, height: ArrayLike) -> Points:
        return np.stack(np.broadcast_arrays(i * self.dx, j * self.dy, height), -1)

    def top(self, j: Indices, i: Indices) -> Points:
        return self.place(j, i, self.heights(j, i))

    def sides(self, nodes: NDArray[Any]) -> dict[str, NDArray[Any]]:
        """The parts of `nodes[layer, j, i]` on each plane side, named by its place in space."""
        along_x = {"xmin": nodes[..., 0], "xmax": nodes[..., -1]}
        return along_x | {"ymin": nodes[:, 0], "ymax": nodes[:, -1]}


class Ceiling(Body):
    """The material above a surface: the body beneath its mirror image, turned about x."""

    def __init__(self, surface: HeightMap, back: float | None) -> None:
        turned = HeightMap(-surface.z[::-1], surface.grid)
        super().__init__(turned, None if back is None else -back)

    def place(self, j: Indices, i: Indices, height: ArrayLike) -> Points:
        return super().place(self.rows - 1 - j, i, np.negative(height))

    def sides(self, nodes: NDArray[Any]) -> dict[str, NDArray[Any]]:
        return super().sides(nodes[:, ::-1])


class Cylinder(Body):
    """A periodic surface rolled about the z axis, with the height 0 on the circumference lx.

    The first row is repeated at the far end, so the length is ly and every height weighs the same.
    """

    is_round = True

    def __init__(self, surface: HeightMap, base: float | None, wrap: Wrap) -> None:
        index_of("wrap", wrap, get_args(Wrap))
        areal_steps(surface)
        if not surface.periodic:
            raise InputError(
                f"a surface that is not periodic would leave a step along the seam of a {wrap}: "
                "generate a periodic one, or make a periodic twin of a scan with reproduce."
            )
        if surface.grid.nx < 3:
            raise InputError(f"a {wrap} needs 3 or more points along x, not {surface.grid.nx}.")
        self.wrap = wrap
        self.radius = surface.grid.lx / math.tau
        self.outward = 1.0 if wrap == "shaft" else -1.0
        low, high = complete_range(surface)
        innermost = low if wrap == "shaft" else high
        if self.radius_at(innermost) <= 0:
            raise InputError(
                f"the surface is too rough for a {wrap} of radius lx/2π = {self.radius:.7g}: the "
                f"height {innermost:.7g} reaches the axis. Give a longer lx or smaller heights."
            )
        super().__init__(surface, base)
        if self.radius_at(self.base) <= 0:
            raise InputError(
                f"base={base!r} reaches the axis of the shaft: give more than {-self.radius:.7g}."
            )
        self.rows += 1

    def radius_at(self, height: Any) -> Any:
        return self.radius + self.outward * height

    def _default_base(self) -> float:
        # A shaft's wall goes at most halfway to the axis, where elements would have no width.
        room = self.radius_at(self.low) / 2 if self.wrap == "shaft" else math.inf
        return self.low - min(self._floor(), room)

    def place(self, j: Indices, i: Indices, height: ArrayLike) -> Points:
        # Seen from the axis, x runs the other way, or a bore's lay would be mirrored.
        angle = self.outward * math.tau * (i % self.columns) / self.columns
        radius = self.radius_at(np.asarray(height))
        return np.stack(
            np.broadcast_arrays(radius * np.cos(angle), radius * np.sin(angle), j * self.dy), -1
        )

    def sides(self, nodes: NDArray[Any]) -> dict[str, NDArray[Any]]:
        return {"zmin": nodes[:, 0], "zmax": nodes[:, -1]}


def body_of(surface: HeightMap, base: float | None, wrap: Wrap | None) -> Body:
    return Body(surface, base) if wrap is None else Cylinder(surface, base, wrap)


def facing_bodies(lower: HeightMap, upper: HeightMap, base: float | None) -> dict[str, Body]:
    """Two walls of one thickness. `base` is the lower one's underside."""
    mirror = float(lower.z.mean(dtype=np.float64) + upper.z.mean(dtype=np.float64))
    highest_base = min(complete_range(lower)[0], mirror - complete_range(upper)[1])
    if base is None:
        base = highest_base - Body(lower, None)._floor()
    if number("base", base) >= highest_base:
        raise InputError(
            f"base={base!r} leaves a wall with no thickness: give less than {highest_base:.7g}."
        )
    return {"lower": Body(lower, base), "upper": Ceiling(upper, mirror - base)}
