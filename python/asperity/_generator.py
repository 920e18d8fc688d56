"""`generate`, and the plan behind it."""

import math
import weakref
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from numpy.typing import DTypeLike

from ._checks import Floats, Progress, checked_seed
from ._core import generator
from ._errors import InputError, warn_each
from ._grid import Grid
from ._height_map import sample_heights
from ._report import Measured, build_report, measured_in
from ._request import Heights, Request
from ._surface import Surface
from ._textures import Texture
from .methods._base import Method

# Of the mean and Sq of heights in double precision, as a share of Sq.
_ROUNDING = 1e-13


class Generator:
    """The plan behind `generate`, made once for seed after seed. It takes the same options.

    Calls on one generator take turns; separate generators run side by side.
    """

    def __init__(
        self,
        grid: Grid,
        texture: Texture,
        *,
        sq: float | None = None,
        sdq: float | None = None,
        sa: float | None = None,
        ssk: float | None = None,
        sku: float | None = None,
        heights: Heights | None = None,
        mean: float = 0.0,
        method: str | Method = "auto",
        periodic: bool | None = None,
        tolerance: float = 1e-4,
        max_iterations: int | None = None,
        dtype: DTypeLike = np.float64,
        threads: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        self._request = Request.among(locals())
        self.grid = grid
        self._dtype = np.dtype(self._request.dtype)
        plan = generator.SinglePlan if self._dtype == np.float32 else generator.DoublePlan
        self._plan: generator.Plan = plan(*self._request.to_core(threads, progress))

    def __call__(self, seed: int | None = None, out: Floats | None = None) -> Surface:
        """Return the surface of this seed.

        Args:
            seed: From 0 to 2**64 - 1. By default one is drawn, and reported.
            out: A C-ordered array of the grid's shape and the generator's dtype, which then
                holds the heights.
        """
        seed = checked_seed(seed)
        z = self._plan.empty() if out is None else self._checked_out(out)
        outcome = self._plan.fill(seed, z)
        surface = Surface(z, self.grid, self._plan.periodic)
        is_cheap = outcome.iterations > 0 or not math.isnan(outcome.acf_error)
        measured = self._measure(z, outcome) if is_cheap else self._later(surface.z, seed, outcome)
        surface.report = build_report(outcome, seed, self._request.recipe(seed), measured)
        warn_each(outcome.warnings)
        return surface

    def _checked_out(self, out: object) -> Floats:
        if not (
            isinstance(out, np.ndarray)
            and (out.shape, out.dtype) == (self.grid.shape, self._dtype)
            and out.flags.carray
            and not hasattr(out, "mask")
        ):
            given = (
                f"{out.dtype} of shape {out.shape}" if isinstance(out, np.ndarray) else type(out)
            )
            raise InputError(
                f"out is not usable ({given}): give a writable, C-ordered {self._dtype} array of "
                f"shape {self.grid.shape}."
            )
        return out

    def _measure(self, z: Floats, outcome: generator.Report) -> Measured:
        self._plan.measure(z, outcome)
        return measured_in(outcome)

    def _later(self, z: Floats, seed: int, outcome: generator.Report) -> Callable[[], Measured]:
        """The caller may change the heights or reuse `out` before the report is read.

        A change that leaves the mean and Sq exact, such as a flip, moves the sampled heights.
        Changed heights are made again from the seed.
        """
        held, sampled = weakref.ref(z), sample_heights(z)

        def measure() -> Measured:
            z = held()
            mean, sq = outcome.asked[:2]
            if sq and z is not None and z.dtype == np.float64 and sample_heights(z) == sampled:
                with suppress(InputError):
                    measured = self._measure(z, outcome)
                    if np.allclose(measured.achieved[:2], (mean or 0, sq), 0, _ROUNDING * sq):
                        return measured
            z = self._plan.empty()
            return self._measure(z, self._plan.fill(seed, z))

        return measure


def generate(
    grid: Grid,
    texture: Texture,
    *,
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
) -> Surface:
    """Return a surface or profile with this texture and these heights, and its report.

    With no `ssk`, `sku` or `heights` it is a Gaussian random field with exact mean and Sq.

    Args:
        grid: The points.
        texture: The autocorrelation or spectrum.
        sq: The rms height. By default 1, unless the heights or the texture have their own scale.
        sdq: The rms gradient, in place of `sq`: spectral where periodic, otherwise forward.
        sa: The mean absolute height, Sa or Ra, in place of `sq`.
        ssk: The skewness. With only one of `ssk` and `sku`, the other takes its Gaussian value.
        sku: The kurtosis, which is 3 for a Gaussian.
        heights: For `ssk` and `sku`, the exact series of the family "johnson", "pearson" or
            "tangent", or "moments", which imposes only the four moments and leaves the rest to the
            texture and the seed. By default Johnson's series where it keeps the texture, slope and
            curvature, and otherwise "moments". Or, in place of `ssk` and `sku`, measured heights
            of any number, or an object with a `ppf` such as a SciPy distribution. These lend their
            shape; `sq` and `mean` set the scale. Or a `BearingCurve` or `TwoProcess`, which brings
            its own scale.
        mean: The mean height.
        method: A method's name, or an object from `asperity.methods` with its own options.
        periodic: By default True, where the method can be. False cuts a window from a larger
            surface.
        seed: From 0 to 2**64 - 1. By default one is drawn, and reported.
        tolerance: The `acf_error` to reach.
        max_iterations: Bounds the iterations or redraws of a method that has them.
        dtype: float64 or float32.
        threads: By default all, or OMP_NUM_THREADS. The result does not depend on it.
        progress: Called with the fraction done. It may raise to cancel.

    Raises:
        InputError: For a request that cannot be met, or an option that the method cannot honour.

    Warns:
        AccuracyWarning: Where the result misses what was asked. The report has the numbers.
    """
    options = Request.among(locals()).options()
    seed = checked_seed(seed)
    return Generator(grid, texture, **options, threads=threads, progress=progress)(seed)
