"""One call of each library's Polonsky-Keer solver, on a periodic half-space of modulus 1."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError
from .._libraries import is_installed, library
from .._surface import Surface
from ._converters import to_tamaas, to_topography

_POINT_ITERATIONS_A_ROUND = 2**22


class State(NamedTuple):
    """Indexed as `Surface.z`. The displacement is known up to a constant."""

    pressure: NDArray[np.float64]
    displacement: NDArray[np.float64]


# (surface, mean pressure, tolerance, most iterations)
Solver: TypeAlias = Callable[[Surface, float, float, int], State]


def _contact_mechanics(surface: Surface, load: float, tolerance: float, limit: int) -> State:
    theirs = library("ContactMechanics")
    topography = to_topography(surface)
    sizes = topography.physical_sizes
    half_space = theirs.PeriodicFFTElasticHalfSpace(topography.nb_grid_pts, 1.0, sizes)
    # It takes the total force, and returns a force for each pixel.
    pixel = math.prod(sizes) / surface.z.size
    result = theirs.Optimization.constrained_conjugate_gradients(
        half_space,
        topography,
        external_force=load * math.prod(sizes),
        initial_forces=np.full(topography.nb_grid_pts, -load * pixel),
        pentol=tolerance,
        forcetol=tolerance * load * pixel,
        maxiter=limit,
    )
    return State(result.jac.T / pixel, result.x.T)


def _tamaas(surface: Surface, load: float, tolerance: float, limit: int) -> State:
    tamaas = library("tamaas")
    model, heights = to_tamaas(surface)
    # Its error is a mean weighted by the pressure, which lies far below the largest one.
    solver = tamaas.PolonskyKeerRey(model, heights, tolerance / 100)
    # It does not look for Ctrl-C, so it runs in rounds, each going on from the last pressure.
    round_length = max(5, _POINT_ITERATIONS_A_ROUND // heights.size)
    level = tamaas.get_log_level()
    tamaas.set_log_level(tamaas.LogLevel.error)
    try:
        for done in range(0, limit, round_length):
            solver.max_iter = min(round_length, limit - done)
            if solver.solve(load) <= solver.tolerance:
                break
    finally:
        tamaas.set_log_level(level)
    return State(model.traction.T.copy(), model.displacement.T.copy())


SOLVERS: dict[str, Solver] = {"contactmechanics": _contact_mechanics, "tamaas": _tamaas}


def solver_name(solver: object) -> str:
    """The key in `SOLVERS` that the user means."""
    if isinstance(solver, str):
        name = solver.lower().replace("_", "").replace("-", "")
        if name == "auto":
            only_tamaas = is_installed("tamaas") and not is_installed("ContactMechanics")
            return "tamaas" if only_tamaas else "contactmechanics"
        if name in SOLVERS:
            return name
    raise InputError(f"solver={solver!r} is not known: use auto, {' or '.join(SOLVERS)}.")
