"""The classes of `asperity.features`."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any, ClassVar, Literal, TypeAlias, get_args

import numpy as np

from ._checks import float_array, index_of, number, optional_number
from ._core import features

# In the order of the C++ enumerations.
Shape: TypeAlias = Literal["flat", "cap", "paraboloid", "cone"]
Layout: TypeAlias = Literal["square", "hexagonal", "random"]


@dataclass(frozen=True)
class Feature(ABC):
    # The arguments that change with the unit.
    _lengths: ClassVar[tuple[str, ...]]

    @abstractmethod
    def _to_core(self) -> features.Layer: ...

    def _settle(self, *numbers: str) -> None:
        """Keep these arguments as plain numbers, and refuse what makes no such feature."""
        self.__dict__.update({name: number(name, getattr(self, name)) for name in numbers})
        self._to_core()

    def _recipe(self) -> dict[str, Any]:
        return {"type": type(self).__name__, **asdict(self)}


@dataclass(frozen=True)
class Dimples(Feature):
    """Round pockets, as a laser leaves them. A profile runs through their centres.

    Args:
        diameter: At the rim.
        depth: At the centre. A negative one makes bumps.
        coverage: The fraction of the area that they take, which sets their pitch or number.
        shape: "flat", "cap" (part of a sphere), "paraboloid" or "cone".
        layout: "square" or "hexagonal", with rows along x, or "random", where they may overlap.
    """

    diameter: float
    depth: float
    coverage: float
    shape: Shape = "cap"
    layout: Layout = "hexagonal"

    _lengths = ("diameter", "depth")

    def __post_init__(self) -> None:
        self._settle("diameter", "depth", "coverage")

    def _to_core(self) -> features.Layer:
        shape = index_of("shape", self.shape, get_args(Shape))
        layout = index_of("layout", self.layout, get_args(Layout))
        return features.dimples(self.diameter, self.depth, self.coverage, shape, layout)


@dataclass(frozen=True)
class Scratches(Feature):
    """Straight grooves of parabolic section, at random places.

    Args:
        angles: One direction, or several that take turns. Two make a honed cross-hatch.
        width: The mean width at the rim.
        depth: The mean depth. A negative one makes ridges.
        coverage: The fraction of the area that they take, which sets their number.
        length: Grooves of this length fade out at both ends. By default they run right across.
        spread: The standard deviation of the logarithms of width and depth, from 0 to 1.
    """

    angles: float | Sequence[float]
    width: float
    depth: float
    coverage: float
    length: float | None = None
    spread: float = 0.3

    _lengths = ("width", "depth", "length")

    def __post_init__(self) -> None:
        self.__dict__["angles"] = tuple(self._angles())
        self.__dict__["length"] = optional_number("length", self.length)
        self._settle("width", "depth", "coverage", "spread")

    def _angles(self) -> list[float]:
        return [float(angle) for angle in np.ravel(float_array("angles", self.angles))]

    def _to_core(self) -> features.Layer:
        return features.scratches(
            self._angles(), self.width, self.depth, self.coverage, self.length, self.spread
        )

    def _recipe(self) -> dict[str, Any]:
        return super()._recipe() | {"angles": self._angles()}


@dataclass(frozen=True)
class Turning(Feature):
    """The arcs that a round tool nose leaves. They keep the ground's mean height.

    Args:
        feed: The distance from one cusp to the next.
        nose_radius: The radius of the arcs.
        angle: The direction along which they run.
    """

    feed: float
    nose_radius: float
    angle: float = 90.0

    _lengths = ("feed", "nose_radius")

    def __post_init__(self) -> None:
        self._settle("feed", "nose_radius", "angle")

    def _to_core(self) -> features.Layer:
        return features.turning(self.feed, self.nose_radius, self.angle)
