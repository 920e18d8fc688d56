"""What is asked of a surface, checked once for `generate`, recipes, ensembles and stores."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any, Literal, Protocol, Self, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._checks import (
    Progress,
    checked_dtype,
    flag,
    float_array,
    number,
    optional_integer,
    optional_number,
    optional_progress,
    values_of,
)
from ._core import generator
from ._drawing import Drawing
from ._errors import InputError
from ._features import Feature
from ._grid import Grid
from ._heights import Family
from ._textures import Texture
from .methods._base import Method, method_named

HEIGHT_NAMES = (*get_args(Family), "moments")
# Stands in a recipe for measured heights or a ppf, which the surface's own heights can replace.
OWN_HEIGHTS = "own"


class Distribution(Protocol):
    def ppf(self, p: Any, /) -> Any: ...


Heights: TypeAlias = Family | Literal["moments"] | Drawing | Distribution | ArrayLike


def core_heights(heights: Any) -> Any:
    if isinstance(heights, Drawing):
        return heights._core_heights()
    if isinstance(heights, str):
        if heights not in HEIGHT_NAMES:
            raise InputError(
                f"heights={heights!r} is not known: give one of {', '.join(HEIGHT_NAMES)}, an "
                "array of measured heights, a BearingCurve, a TwoProcess, or an object with a ppf."
            )
        index = HEIGHT_NAMES.index(heights)
        return generator.moments_only() if heights == "moments" else generator.family(index)
    if hasattr(heights, "ppf"):
        return generator.quantiles(lambda p: values_of("heights.ppf", heights.ppf, p))
    if callable(heights):
        raise InputError("heights is a function: give the distribution whose ppf it is.")
    return generator.measured(float_array("heights", heights).astype(np.float64, copy=False))


def _heights_recipe(heights: object) -> object:
    if isinstance(heights, Drawing):
        return heights._recipe()
    return heights if isinstance(heights, str | None) else OWN_HEIGHTS


def composition_recipe(layers: Iterable[object], heights: object, seed: int) -> dict[str, Any]:
    """One call of `compose`. A layer that is a surface cannot be stored."""
    stored = [
        each._recipe() if isinstance(each, Feature) else {"type": "Surface"} for each in layers
    ]
    return {"layers": stored, "heights": _heights_recipe(heights), "seed": seed}


@dataclass(frozen=True)
class Composition:
    """One call of `compose`. Its seed follows the ground's, so that one seed decides a surface."""

    layers: tuple[Feature, ...]
    heights: Any = None
    seed_offset: int = 0

    def seed(self, of_ground: int) -> int:
        return (of_ground + self.seed_offset) % 2**64


def _option(check: Callable[[str, Any], Any], default: Any = None, is_length: bool = False) -> Any:
    """`check(name, value)` gives the value to keep. A length changes with the unit."""
    return field(default=default, metadata={"check": check, "is_length": is_length})


def _method(_: str, method: object) -> Method:
    return method if isinstance(method, Method) else method_named(method)


@dataclass(frozen=True)
class Request:
    """The arguments of `generate` that decide the heights, but for the seed. It pickles.

    Where it has `compositions`, the rest describes their ground.
    """

    grid: Grid
    texture: Texture
    sq: float | None = _option(optional_number, is_length=True)
    sdq: float | None = _option(optional_number)
    sa: float | None = _option(optional_number, is_length=True)
    ssk: float | None = _option(optional_number)
    sku: float | None = _option(optional_number)
    heights: Any = _option(lambda _, value: value)  # noqa: RUF009
    mean: float = _option(number, 0.0, is_length=True)
    method: Method = _option(_method, "auto")  # noqa: RUF009
    periodic: bool | None = _option(lambda name, v: None if v is None else flag(name, v))
    tolerance: float = _option(number, 1e-4)
    max_iterations: int | None = _option(lambda name, value: optional_integer(name, value, 1))
    dtype: str = _option(lambda _, value: checked_dtype(value).name, "float64")
    compositions: tuple[Composition, ...] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.grid, Grid):
            raise InputError(f"grid={self.grid!r} is not usable: give an asperity.Grid.")
        if not isinstance(self.texture, Texture):
            raise InputError(
                f"texture={self.texture!r} is not usable: give one of asperity's textures, such as "
                "Exponential, Gaussian, Matern, PowerLaw, Road, Autocorrelation or Spectrum."
            )
        for name, option in OPTIONS.items():
            self.__dict__[name] = option.metadata["check"](name, getattr(self, name))

    @classmethod
    def among(cls, arguments: Mapping[str, Any]) -> Self:
        """The request in the `locals()` of a function that has the keywords of `generate`."""
        return cls(**{name: arguments[name] for name in ("grid", "texture", *OPTIONS)})

    def options(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in OPTIONS}

    def with_features(self, features: Iterable[Feature]) -> Self:
        """A drawing's heights then go to the finished surface, and its plateau to the ground."""
        layers = tuple(features) if isinstance(features, Iterable) else (features,)
        if not all(isinstance(layer, Feature) for layer in layers):
            raise InputError(
                f"features={features!r} is not usable: give a list from asperity.features."
            )
        if not layers:
            return self
        if not isinstance(self.heights, Drawing):
            return replace(self, compositions=(Composition(layers),))
        has_scale = (self.sq, self.sdq, self.sa) != (None,) * 3 or self.texture._has_scale()
        sq = self.sq if has_scale else self.heights._plateau_sq()
        return replace(self, sq=sq, heights=None, compositions=(Composition(layers, self.heights),))

    def recipe(self, seed: int | None) -> dict[str, Any]:
        """As JSON values, for a report."""
        options = self.options() | {"heights": _heights_recipe(self.heights)}
        del options["method"]
        steps = [
            composition_recipe(c.layers, c.heights, c.seed(seed or 0)) for c in self.compositions
        ]
        return {
            "grid": asdict(self.grid),
            "texture": self.texture._recipe(),
            "method": self.method._recipe(),
            "options": options | {"seed": seed},
        } | ({"compose": steps} if steps else {})

    def to_core(
        self, threads: int | None = None, progress: Progress | None = None
    ) -> tuple[_core.Grid, generator.Texture, generator.Options]:
        """The arguments of a plan, whose type settles the dtype."""
        options: dict[str, Any] = self.options() | {
            "heights": None if self.heights is None else core_heights(self.heights),
            "method": self.method._to_core(),
            "threads": optional_integer("threads", threads, 1),
            "progress": optional_progress(progress),
        }
        del options["dtype"]
        return self.grid._to_core(), self.texture._to_core(self.grid), generator.Options(**options)


OPTIONS = {entry.name: entry for entry in fields(Request) if entry.metadata}
