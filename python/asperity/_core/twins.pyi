from collections.abc import Callable

from .._checks import Doubles, Floats
from . import Grid
from .generator import Report

def reproduce(
    z: Doubles,
    scan_grid: Grid,
    periodic_scan: bool,
    *,
    grid: Grid,
    shapes: bool,
    periodic: bool,
    seed: int,
    tolerance: float,
    max_iterations: int | None,
    single: bool,
    threads: int | None,
    progress: Callable[[float], object] | None,
) -> tuple[Floats, Report]: ...
