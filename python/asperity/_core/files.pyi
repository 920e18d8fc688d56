from collections.abc import Callable

from .._checks import Floats
from . import Grid

def write_image_data(
    grid: Grid, arrays: dict[str, Floats], record: str, write: Callable[[memoryview], object]
) -> None: ...
