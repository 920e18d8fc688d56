from typing import TypeAlias

from .._checks import Doubles
from . import Grid
from .analysis import Options

_Range: TypeAlias = tuple[float, float] | None
_Result: TypeAlias = tuple[Doubles, bool, list[str]]

def level(z: Doubles, grid: Grid, periodic: bool, order: int, rows: bool, /) -> _Result: ...
def fill(z: Doubles, grid: Grid, periodic: bool, textured: bool, seed: int, /) -> _Result: ...
def filter(
    z: Doubles,
    grid: Grid,
    periodic: bool,
    short_cutoff: float | None,
    long_cutoff: float | None,
    robust: bool,
    /,
) -> _Result: ...
def region_within(grid: Grid, x: _Range, y: _Range, /) -> tuple[int, int, int, int]: ...
def evaluate(
    z: Doubles, grid: Grid, periodic: bool, options: Options, /
) -> tuple[_Result, _Result, int, int, str]: ...
