"""The options that are chosen by name."""

from enum import Enum
from typing import Literal, TypeAlias, TypeVar

from .._checks import index_of

AxisName: TypeAlias = Literal["x", "y", "radial"]
SlopeName: TypeAlias = Literal["spectral", "forward", "central"]
StandardName: TypeAlias = Literal["21920", "4287"]

_Option = TypeVar("_Option", bound=Enum)


def choose(name: str, value: object, options: type[_Option]) -> _Option:
    return list(options)[index_of(name, value, [option.name for option in options])]
