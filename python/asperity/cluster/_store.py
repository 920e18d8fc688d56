"""`generate_to_zarr`: one periodic surface that need not fit in memory."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import DTypeLike

from .._atomic import PathLike
from .._checks import checked_seed
from .._core import blocks, generator
from .._errors import InputError, warn_each
from .._formats._metadata import Metadata
from .._formats._zarr import create_array, holds_only_a_store, write_record
from .._grid import Grid
from .._libraries import library
from .._report import Asked, Measured, Report, build_report
from .._request import Heights, Request
from .._textures import Texture
from ..methods._base import Method, method_named
from ._folders import Draft
from ._iteration import Iteration
from ._layout import Layout, bytes_in, disk_space, layout_for, require_local_memory, tasks_within
from ._passes import Passes
from ._scratch import Scratch
from ._tasks import Tasks
from ._workers import LocalWorkers, Progress, Workers, checked_progress, workers_for

if TYPE_CHECKING:
    from distributed import Client


def _streamed(request: Request) -> Request:
    iterates = isinstance(request.heights, str) and request.heights == "moments"
    if iterates or request.method.name != "auto":
        return request
    has_shape = any(value is not None for value in (request.ssk, request.sku, request.heights))
    return replace(request, method=method_named("translation" if has_shape else "srm"))


def _share_memory(
    limit: float, grid: Grid, plan: blocks.Plan, workers: Workers
) -> tuple[Layout, Workers]:
    """Here fewer tasks can run side by side, but a cluster's worker runs one in each thread."""
    threads = workers.tasks_per_process()
    tasks = tasks_within(limit, grid, plan, threads, threads if workers.is_remote else 1)
    layout = layout_for(limit, grid, plan, tasks)
    if workers.is_remote:
        return layout, workers
    require_local_memory(grid, plan, layout, tasks)
    return layout, LocalWorkers(tasks)


def _tasks_in(draft: Draft, request: Request, plan: blocks.Plan, layout: Layout) -> Tasks:
    ny, columns = request.grid.ny or 1, request.grid.nx // 2 + 1
    return Tasks(
        request,
        layout,
        store=draft.result,
        rows=Scratch(draft.folder / "rows", ny, columns, layout),
        drawn=Scratch(draft.folder / "drawn", ny, plan.columns(), layout),
        lags=Scratch(draft.folder / "lags", plan.lag_rows(), columns, layout),
        gaussian=draft.folder / "gaussian",
        power=draft.folder / "power",
    )


def _report(request: Request, seed: int, outcome: generator.Report, measured: Measured) -> Report:
    notes = list(outcome.notes)
    if Asked(*outcome.asked).ssk is None:
        notes.append("acf_error was measured on the modes as drawn, before their transform.")
        if outcome.method == "srm" and measured.acf_error > request.tolerance:
            blocks.warn_of_missed_texture(outcome, measured.acf_error, request.tolerance)
    elif outcome.method == "translation":
        notes.append("Translation makes the moments exact and changes the texture: see acf_error.")
    measured = measured._replace(notes=tuple(notes))
    return build_report(outcome, seed, request.recipe(seed), measured)


def generate_to_zarr(
    path: PathLike,
    grid: Grid,
    texture: Texture,
    *,
    memory_limit: float | str = 2**30,
    client: "Client | None" = None,
    sq: float | None = None,
    sdq: float | None = None,
    sa: float | None = None,
    ssk: float | None = None,
    sku: float | None = None,
    heights: Heights | None = None,
    mean: float = 0.0,
    method: str | Method = "auto",
    periodic: bool | None = None,
    seed: int | None = None,
    tolerance: float = 1e-4,
    max_iterations: int | None = None,
    dtype: DTypeLike = np.float64,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Report:
    """Write one periodic surface as a Zarr array, whatever its size, and return its report.

    The heights are those of `generate` with the same options, by the method `srm`, or with `ssk`
    and `sku` by `translation`, which changes the texture. With `heights="moments"` they are those
    of `refined`, which keeps it. The work goes on in `NAME.partial`, and nothing is at `path` until
    it is complete.

    Args:
        path: A folder, such as big.zarr. An older store of asperity's is replaced; anything else
            there is refused. A cluster's workers must see it under the same name.
        grid: The points.
        texture: The autocorrelation or spectrum.
        memory_limit: The bytes that each process may work in, or a size such as "2GB".
        client: The cluster to work on. By default this machine.
        threads: Without a `client`: by default all.

    The other arguments are those of `generate`.

    Raises:
        InputError: Before any work, for too little disk space or memory, or for an option that
            needs the whole surface at once.
    """
    request = _streamed(Request.among(locals()))
    library("zarr")
    if client is not None and threads is not None:
        raise InputError(f"threads={threads!r} does not go with a cluster, which has its own.")
    plan = blocks.Plan(*request.to_core())
    outcome, seed, precision = plan.report(), checked_seed(seed), request.dtype
    limit, advance = bytes_in(memory_limit), checked_progress(progress)
    workers = workers_for(client, threads)
    knows_sq = sdq is None and not texture._has_scale()
    if knows_sq:
        plan.check_precision(request.mean, request.sq or 1.0, precision == "float32", outcome)

    draft = Draft(path, holds_only_a_store)
    with draft.open():
        draft.require_space(disk_space(grid, plan, precision))
        workers.require_shared(draft.result)
        layout, workers = _share_memory(limit, grid, plan, workers)
        draft.require_space(disk_space(grid, plan, precision, layout))
        chunks = (layout.rows, layout.chunk_width)[-len(grid.shape) :]
        create_array(draft.result, grid, precision, chunks)
        tasks = _tasks_in(draft, request, plan, layout)
        passes = (Iteration if plan.iterates() else Passes)(tasks, plan, workers, advance)
        measured = passes.run(seed, outcome)
        if not knows_sq:
            plan.check_precision(
                request.mean, measured.achieved.sq, precision == "float32", outcome
            )
        report = _report(request, seed, outcome, measured)
        write_record(draft.result, Metadata(grid, True, report))
    advance(1.0)
    warn_each(report.warnings)
    return report
