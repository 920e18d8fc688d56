"""Twins of measured surfaces."""

from dataclasses import asdict
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._checks import (
    Progress,
    checked_dtype,
    checked_seed,
    flag,
    index_of,
    number,
    optional_integer,
    optional_progress,
)
from ._core import twins
from ._errors import InputError, warn_each
from ._field import as_surface, count_missing, field_of
from ._grid import Grid
from ._height_map import HeightMap
from ._report import build_report
from ._surface import Surface

Keep = Literal["spectrum", "shapes"]


def refuse_mostly_unmeasured(scan: HeightMap, name: str) -> None:
    missing, size = count_missing(scan), scan.z.size
    if 2 * missing > size:
        raise InputError(
            f"{name} is mostly unmeasured ({missing} of {size} points, {missing / size:.1%}): "
            "crop it to a part where at least half of the points are measured."
        )


def _in_one_unit(scan: HeightMap, grid: Grid | None) -> tuple[HeightMap, Grid]:
    if grid is None:
        return scan, scan.grid
    if not isinstance(grid, Grid):
        raise InputError(f"grid={grid!r} is not usable: give an asperity.Grid of the scan's step.")
    if grid.unit is None:
        return scan, Grid(grid.nx, grid.ny, grid.lx, grid.ly, scan.grid.unit)
    return scan if scan.grid.unit in (None, grid.unit) else scan.to(grid.unit), grid


def reproduce(
    scan: HeightMap | ArrayLike,
    *,
    keep: Keep = "spectrum",
    seed: int | None = None,
    grid: Grid | None = None,
    periodic: bool = True,
    tolerance: float = 1e-4,
    max_iterations: int | None = None,
    dtype: DTypeLike = np.float64,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Surface:
    """Return a new surface or profile with the heights, Sdq and Sal of a scan.

    Sdq is within 2% of the scan's and Sal within 15%, or the report says what was missed.

    Args:
        scan: Levelled, as by `read(path).level()`. The twin learns from its measured points.
        keep: "spectrum" keeps the spectrum of the scan's periodic part (Moisan 2011), in which
            shapes come out as a random texture. "shapes" keeps grains, pits, grooves and flat tops
            in a new arrangement, by patch-based synthesis (Kwatra et al. 2005), and the median
            slope within 5%. Use it for contact.
        seed: From 0 to 2**64 - 1. By default one is drawn, and reported.
        grid: By default the scan's, on which the twin has exactly the scan's heights. A larger or
            smaller one has the scan's step, and without a unit it is in the scan's. For a profile,
            a surface's grid of any step gives an isotropic surface whose rows are like it.
        periodic: False cuts a window from a larger surface.
        tolerance: The `acf_error` to reach, against the fitted spectrum, with keep="spectrum".
        max_iterations: Bounds the iterations of all rounds together.
        dtype: float64 or float32, for the result.
        threads: By default all, or OMP_NUM_THREADS. The result does not depend on it.
        progress: Called with the fraction done. It may raise to cancel.

    Raises:
        InputError: For a scan that is constant, mostly unmeasured or too small to have shapes,
            or a grid of another step.

    Warns:
        AccuracyWarning: Where the twin misses what it should keep. The report has the numbers.
    """
    index_of("keep", keep, get_args(Keep))
    seed = checked_seed(seed)
    scan, grid = _in_one_unit(as_surface(scan), grid)
    refuse_mostly_unmeasured(scan, "The scan")
    precision = checked_dtype(dtype)
    options: dict[str, Any] = {
        "seed": seed,
        "periodic": flag("periodic", periodic),
        "tolerance": number("tolerance", tolerance),
        "max_iterations": optional_integer("max_iterations", max_iterations, 1),
    }
    z, outcome = twins.reproduce(
        *field_of(scan),
        **options,
        grid=grid._to_core(),
        shapes=keep == "shapes",
        single=precision == np.float32,
        threads=optional_integer("threads", threads, 1),
        progress=optional_progress(progress),
    )
    twin = Surface(z, grid, periodic)
    if keep == "shapes":
        del options["tolerance"]  # It was not aimed at, so the report must not call it missed.
    recipe = {"grid": asdict(grid), "options": options | {"keep": keep, "dtype": precision.name}}
    twin.report = build_report(outcome, seed, recipe)
    warn_each(outcome.warnings)
    return twin
