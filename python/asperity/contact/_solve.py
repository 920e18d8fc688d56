"""Sets a contact problem for a library, and checks what comes back."""

from collections.abc import Iterable
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from .._checks import Progress, integer, optional_progress, positive
from .._core import require_memory
from .._errors import AsperityError, InputError, warn
from .._grid import Grid
from .._pair import Pair
from .._surface import Surface
from ._converters import centred_heights
from ._results import Solution, Sweep
from ._solvers import SOLVERS, State, solver_name

DEFAULT_TOLERANCE = 1e-6
DEFAULT_ITERATIONS = 10000
# The libraries stop by rules of their own, so they aim well below what is then checked here.
_MARGIN = 100
# A gap below this fraction of Sq is closed, as it is at the last point to reach full contact.
_ROUNDING = 1e-10


def _loads(pressure: Any) -> list[float]:
    loads = [positive("pressure", load) for load in pressure]
    if not loads:
        raise InputError("pressure is empty: give one mean pressure, or a list of them.")
    return loads


def summed_heights(aperture: Surface) -> Surface:
    """The surface that meets a flat as the two walls of this aperture meet each other."""
    return Surface(-aperture.z, aperture.grid, aperture.periodic)


def _of_pair(pair: Pair) -> Surface:
    pressed, upper = summed_heights(pair.aperture), pair.upper.z
    # Mated walls a gap apart differ by their rounding, which is no roughness.
    if np.ptp(pressed.z) <= 4 * np.spacing(np.abs(upper).max() + np.abs(pressed.z).max()):
        pressed.z[...] = pressed.z.mean()
    return pressed


def _warn_of_steps(surface: Surface, heights: NDArray[np.float64]) -> None:
    if surface.periodic:
        return
    for axis, name in zip(range(heights.ndim), "yx"[-heights.ndim :], strict=True):
        across = np.sqrt(np.mean((heights.take(0, axis) - heights.take(-1, axis)) ** 2))
        inside = np.sqrt(np.mean(np.diff(heights, axis=axis) ** 2))
        if across > 3 * inside:
            warn(
                f"The solver repeats the surface, which is not periodic: its edges along {name} "
                f"meet in a step {across / inside:.3g} times the usual one, where the pressure "
                "will be too high. Level it, or solve on a periodic twin (reproduce)."
            )
            return


def _gap_and_residual(state: State, heights: NDArray[np.float64]) -> tuple[NDArray[Any], float]:
    touching = state.pressure > 0
    gap = state.displacement - heights
    gap -= gap[touching].mean()
    residual = float(max(-gap.min(), gap[touching].max()))
    gap[touching | (gap < _ROUNDING)] = 0.0
    return gap, residual


@overload
def solve(
    surface: Surface | Pair,
    *,
    modulus: float,
    pressure: float,
    solver: str = ...,
    tolerance: float = ...,
    max_iterations: int = ...,
    progress: Progress | None = ...,
) -> Solution: ...
@overload
def solve(
    surface: Surface | Pair,
    *,
    modulus: float,
    pressure: Iterable[float],
    solver: str = ...,
    tolerance: float = ...,
    max_iterations: int = ...,
    progress: Progress | None = ...,
) -> Sweep: ...
def solve(
    surface: Surface | Pair,
    *,
    modulus: float,
    pressure: float | Iterable[float],
    solver: str = "auto",
    tolerance: float = DEFAULT_TOLERANCE,
    max_iterations: int = DEFAULT_ITERATIONS,
    progress: Progress | None = None,
) -> Solution | Sweep:
    """Press a surface against a flat: elastic, without friction or adhesion, and periodic.

    Both libraries use the conjugate gradients of Polonsky and Keer (Wear 231, 1999) on a
    half-space, where a pressure wave p(q) displaces the surface by 2·p(q)/(E*·|q|). A profile is
    taken as ridges of infinite length. A solve that does not converge gives an `AccuracyWarning`.

    Args:
        surface: The sum of both bodies' heights, without unmeasured points. Or a `Pair`, whose
            walls are pressed together: the result's `gap` is then the aperture under load.
        modulus: E*, where 1/E* = (1 - ν1²)/E1 + (1 - ν2²)/E2.
        pressure: The force divided by the whole area, in the unit of `modulus`. A list gives a
            `Sweep`.
        solver: "contactmechanics", "tamaas", or "auto" for the first of these that is installed.
        tolerance: The largest overlap, or gap under pressure, as a fraction of Sq.
        max_iterations: For each load.
        progress: Called with the fraction of the loads that are done.
    """
    is_sweep = np.iterable(pressure) and not isinstance(pressure, str)
    loads = _loads(pressure if is_sweep else [pressure])
    modulus = positive("modulus", modulus)
    tolerance = positive("tolerance", tolerance)
    max_iterations = integer("max_iterations", max_iterations, 1)
    name = solver_name(solver)
    progress = optional_progress(progress)
    pressed = _of_pair(surface) if isinstance(surface, Pair) else surface
    heights = centred_heights(pressed)
    require_memory(
        (200.0 + 16 * len(loads)) * heights.size,
        f"Contact on {heights.size} points at {len(loads)} loads",
    )
    _warn_of_steps(pressed, heights)

    # The libraries have absolute thresholds, so they see Sq, the step along x and E* as 1.
    grid, sq = pressed.grid, float(heights.std())
    heights /= sq or 1.0
    ly = None if grid.ly is None else grid.ly / grid.dx
    scaled = Surface(heights, Grid(grid.nx, grid.ny, grid.nx, ly), periodic=True)
    unit_pressure = modulus * sq / grid.dx

    def solve_one(load: float) -> Solution:
        if heights.min() == heights.max():  # Two flats, which leave a solver nothing to scale by.
            uniform = np.full_like(heights, load)
            return Solution(pressed, name, modulus, load, uniform, 0 * uniform, 0.0, True)
        failure = f"{name} found no solution for pressure={load:g} with modulus={modulus:g}"
        try:
            with np.errstate(all="ignore"):
                state = SOLVERS[name](
                    scaled, load / unit_pressure, tolerance / _MARGIN, max_iterations
                )
        except (RuntimeError, ArithmeticError) as error:
            raise AsperityError(f"{failure}: {error}") from error
        if not (np.isfinite(state).all() and state.pressure.max() > 0):
            raise AsperityError(f"{failure}: check that both are in one unit.")
        gap, residual = _gap_and_residual(state, heights)
        converged = residual <= tolerance
        if not converged:
            warn(
                f"{name} did not converge for pressure={load:g}: it left an error of "
                f"{residual:.2g}·Sq in the gap, above tolerance={tolerance:g}. Raise "
                f"max_iterations={max_iterations}, or try the other solver."
            )
        field = np.ascontiguousarray(
            np.where(state.pressure > 0, state.pressure * unit_pressure, 0)
        )
        gap = np.ascontiguousarray(gap * sq)
        return Solution(pressed, name, modulus, load, field, gap, residual, converged)

    solutions = []
    for load in loads:
        solutions.append(solve_one(load))
        if progress is not None:
            progress(len(solutions) / len(loads))
    return Sweep(solutions) if is_sweep else solutions[0]
