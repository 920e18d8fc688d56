from collections.abc import Callable

from .._checks import Doubles, Floats
from . import Grid
from .generator import Options, Report, Texture

def generate_pair(
    grid: Grid,
    texture: Texture,
    options: Options,
    mismatch: float | Callable[[Doubles], Doubles],
    gap: float,
    shear_x: float,
    shear_y: float,
    seed: int,
    single: bool,
    /,
) -> tuple[tuple[Floats, Report], tuple[Floats, Report], tuple[Floats, Report], float]: ...
