"""How a grid is cut into strips for a memory limit, and what that takes on disk."""

import math
from typing import NamedTuple

import numpy as np

from .._checks import positive
from .._core import blocks, require_memory
from .._errors import InputError
from .._grid import Grid
from .._libraries import library
from ._folders import in_units

_MIB = 2**20
# A task holds its input, its output, and the pieces of them that are on their way to or from disk.
_STRIPS_PER_TASK = 3
# The passes of an iteration free arrays of many sizes, which the allocator keeps for a while.
_STRIPS_PER_ITERATING_TASK = 5
# Where two strips cross is what one read fetches. Larger strips than give this gain nothing.
_CROSSING = 1 * _MIB
_CHUNK = 2 * _MIB
# No limit is held below this, which is lost among the interpreter's own needs.
_NEGLIGIBLE = 16 * _MIB


def bytes_in(memory_limit: float | str) -> float:
    if isinstance(memory_limit, str):
        parse_bytes = library("dask.utils").parse_bytes
        try:
            if not any(map(str.isdigit, memory_limit)):
                raise ValueError
            memory_limit = parse_bytes(memory_limit)
        except (ValueError, OverflowError):
            raise InputError(
                f"memory_limit={memory_limit!r} is not usable: give a size such as 2GB or 512MiB."
            ) from None
    return positive("memory_limit", memory_limit)


def _power_of_two_within(count: float, least: int) -> int:
    return max(least, 1 << int(math.log2(max(count, 1))))


class Layout(NamedTuple):
    """The `rows` of a strip of rows, and the `columns` of modes of a strip of columns."""

    rows: int
    columns: int
    chunk_width: int


def _strips_per_task(plan: blocks.Plan) -> int:
    return _STRIPS_PER_ITERATING_TASK if plan.iterates() else _STRIPS_PER_TASK


def tasks_within(limit: float, grid: Grid, plan: blocks.Plan, tasks: int, fewest: int) -> int:
    """How many of `tasks` fit side by side, which must be `fewest` at least."""
    narrowest = max(8 * grid.nx, 16 * blocks.GROUP * (grid.ny or 1))
    need = plan.working_memory() + _strips_per_task(plan) * narrowest
    if limit < 8 * max(grid.shape) or fewest * need > max(limit, _NEGLIGIBLE):
        threads = f" with {fewest} threads in a worker" if fewest > 1 else ""
        raise InputError(
            f"memory_limit={limit:.0f} bytes is too little for a grid of shape {grid.shape}"
            f"{threads}: give {math.ceil(fewest * need / _MIB)}MiB or more."
        )
    fit_memory = plan.fit_region_memory()
    if fit_memory > max(limit, _NEGLIGIBLE):
        raise InputError(
            f"memory_limit={limit:.0f} bytes is too little for the lags on which this "
            f"autocorrelation is matched: give {math.ceil(fit_memory / _MIB)}MiB or more."
        )
    require_memory(fit_memory, "Matching this autocorrelation")
    return min(tasks, int(max(limit, _NEGLIGIBLE) // need))


def layout_for(limit: float, grid: Grid, plan: blocks.Plan, tasks: int) -> Layout:
    nx, ny = grid.nx, grid.ny or 1
    room = (limit / tasks - plan.working_memory()) / _strips_per_task(plan)
    strip = min(room, 2 * math.sqrt(8 * nx * ny * _CROSSING))
    rows = min(ny, _power_of_two_within(strip / (8 * nx), min(8, 1 + _MIB // (8 * nx))))
    columns = _power_of_two_within(strip / (16 * ny), blocks.GROUP)
    chunks_across = math.ceil(8 * nx * rows / _CHUNK)
    return Layout(rows, columns, math.ceil(nx / chunks_across))


def require_local_memory(grid: Grid, plan: blocks.Plan, layout: Layout, tasks: int) -> None:
    strip = max(8 * grid.nx * layout.rows, 16 * layout.columns * (grid.ny or 1))
    need = tasks * (plan.working_memory() + _strips_per_task(plan) * strip)
    require_memory(need, f"Working in strips of {in_units(strip)}", "Give a lower memory_limit.")


def disk_space(grid: Grid, plan: blocks.Plan, dtype: str, layout: Layout | None = None) -> float:
    """The most bytes that are on disk at once. A layout adds the padding of its last chunks."""
    nx, ny = grid.nx, grid.ny or 1
    rows, _, width = layout or Layout(ny, 0, nx)
    chunks = math.ceil(ny / rows) * math.ceil(nx / width)
    heights = chunks * (np.dtype(dtype).itemsize * rows * width + 4096)
    spectrum, drawn = 16 * ny * (nx // 2 + 1), 16 * ny * plan.columns()
    lags = spectrum * plan.lag_rows() / ny
    if plan.iterates():
        # The best iterate, the next, the last surface with the target's amplitudes, the one before
        # or after that, and the target's power.
        surface = 8 * nx * ny
        return max(2 * spectrum + surface + max(surface, drawn) + drawn / 2, heights + spectrum)
    if plan.translates():
        return max(2 * spectrum, heights + spectrum + lags)
    if plan.has_correlation():
        return drawn + lags + max(spectrum, heights)
    return float(drawn + heights)
