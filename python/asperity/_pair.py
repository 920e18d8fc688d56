"""Two walls that face each other, as those of a fracture do."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._atomic import PathLike
from ._checks import Doubles, Progress, checked_seed, number, values_of
from ._core import pairs
from ._errors import InputError, warn_each
from ._grid import Grid
from ._report import Report, build_report, report_from_dict
from ._request import OPTIONS, Request
from ._surface import Surface
from ._textures import Texture

Mismatch: TypeAlias = float | Callable[[Doubles], ArrayLike]

_PARTS = ("lower", "upper", "aperture")


class PairReport(Report):
    """The lower wall's report, with the figures of the aperture.

    Attributes:
        overlap: The share of the area where the aperture is negative, from 0 to 1.
        aperture_sq: The aperture's rms deviation from its mean.
    """

    def __init__(self, wall: Report, overlap: float, aperture_sq: float) -> None:
        vars(self).update(vars(wall))
        self.overlap = overlap
        self.aperture_sq = aperture_sq

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"overlap": self.overlap, "aperture_sq": self.aperture_sq}

    def __reduce__(self) -> tuple[Callable[..., Report], tuple[dict[str, Any]]]:
        return _pair_report_from, (self.to_dict(),)

    def __repr__(self) -> str:
        lines = super().__repr__().splitlines()
        remarks = [line for line in lines if line.startswith(("warning:", "note:"))]
        figures = {"aperture Sq": f"{self.aperture_sq:.7g}", "overlap": f"{self.overlap:.2%}"}
        rows = [f"{label:18}{figure:>29}" for label, figure in figures.items()]
        return "\n".join([*lines[: len(lines) - len(remarks)], *rows, *remarks])


def _pair_report_from(stored: dict[str, Any]) -> PairReport:
    return PairReport(report_from_dict(stored), stored["overlap"], stored["aperture_sq"])


@dataclass(frozen=True, eq=False)
class Pair:
    """Two walls and the opening between them. Made by `generate_pair` only.

    Attributes:
        lower: The wall with its material below. It is the surface that `generate` gives.
        upper: The wall with its material above.
        aperture: Upper less lower. It is negative where the walls overlap.
        report: That of the lower wall, with `overlap`, the share of the area where they do, and
            `aperture_sq`.
    """

    lower: Surface
    upper: Surface
    aperture: Surface
    report: PairReport

    def save(self, path: PathLike, **options: Any) -> None:
        """Write both walls in the format that the suffix names.

        A .vts or .vtp holds two sheets, a .vti three arrays, and a .msh or .inp two meshes. For
        .stl the two solids go to `NAME_lower.stl` and `NAME_upper.stl`, and any other format has
        `NAME_aperture` beside those.

        Args:
            path: The file, or the name that the files are called after.
            **options: `base` is the lower body's underside, and the upper body is as thick.
                `layers` counts the elements through each.
        """
        from ._formats._writers._walls import save_pair

        save_pair(self.lower, self.upper, self.aperture, path, **options)


def part_of_pair(report: Report | None) -> str | None:
    """Which of a pair's three surfaces a report is of, if any."""
    walls = None if report is None else report.recipe.get("pair")
    return walls.get("part") if isinstance(walls, dict) else None


def _checked_mismatch(mismatch: Mismatch) -> float | Callable[[Doubles], Doubles]:
    if callable(mismatch):
        return partial(values_of, "mismatch", mismatch)
    if isinstance(mismatch, float) and mismatch == math.inf:
        return math.inf
    try:
        return number("mismatch", mismatch)
    except InputError:
        raise InputError(
            f"mismatch={mismatch!r} is not usable: give a wavelength, 0 for mated walls, or a "
            "function from wavelengths to the walls' correlation."
        ) from None


def _checked_shear(shear: Any) -> tuple[float, float]:
    parts = list(shear) if np.iterable(shear) and not isinstance(shear, str) else [shear]
    if len(parts) not in (1, 2):
        raise InputError(f"shear={shear!r} is not usable: give (along x, along y).")
    return number("shear", parts[0]), number("shear", parts[1]) if parts[1:] else 0.0


def generate_pair(
    grid: Grid,
    texture: Texture,
    *,
    mismatch: Mismatch,
    gap: float = 0.0,
    shear: Sequence[float] | float = (0.0, 0.0),
    sq: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> Pair:
    """Return two periodic Gaussian walls, each with exactly this texture, and their aperture.

    Where the walls' correlation is ρ, the upper wall's mode is the lower one's times
    exp(±i·arccos ρ), with a random sign. The aperture then has 2·(1 - ρ) times its power.

    Args:
        grid: The points.
        texture: The autocorrelation or spectrum of each wall.
        mismatch: The wavelength below which the walls are unrelated; longer waves are the same in
            both. 0 mates the walls, and infinity leaves them unrelated. Or a function from an
            array of wavelengths to the correlation, from -1 to 1.
        gap: The mean aperture.
        shear: How far the upper wall is moved along x and y, in whole steps or not. One number is
            along x.
        sq: The rms height of each wall, by default 1.
        seed: From 0 to 2**64 - 1. By default one is drawn, and reported.
        threads: By default all, or OMP_NUM_THREADS. The result does not depend on it.
        progress: Called with the fraction done. It may raise to cancel.
        **options: `sdq`, `mean` (the lower wall's), `tolerance` and `dtype`, as for `generate`.

    Raises:
        InputError: For an option that the upper wall could not meet, such as `ssk`, `sku`,
            `heights`, `periodic=False` or another method.
    """
    for name in options.keys() - OPTIONS.keys():
        raise InputError(f"{name} is not an option of generate_pair.")
    request = Request(grid, texture, sq=sq, **options)
    correlation, seed = _checked_mismatch(mismatch), checked_seed(seed)
    gap, (shear_x, shear_y) = number("gap", gap), _checked_shear(shear)
    lower, upper, aperture, overlap = pairs.generate_pair(
        *request.to_core(threads, progress),
        correlation,
        gap,
        shear_x,
        shear_y,
        seed,
        request.dtype == "float32",
    )
    stored = None if callable(correlation) else correlation
    walls = {"mismatch": stored, "gap": gap, "shear": [shear_x, shear_y]}
    surfaces, reports = [], []
    for part, (z, outcome) in zip(_PARTS, (lower, upper, aperture), strict=True):
        reports.append(
            build_report(outcome, seed, request.recipe(seed) | {"pair": walls | {"part": part}})
        )
        surfaces.append(Surface(z, grid, periodic=True))
        surfaces[-1].report = reports[-1]
    report = PairReport(reports[0], overlap, reports[2].achieved.sq)
    report.notes += reports[2].notes
    report.warnings = reports[1].warnings  # The upper wall has the lower one's, and maybe more.
    reports[2].notes += (f"The walls overlap on {overlap:.2%} of the area.",)
    warn_each(report.warnings)
    return Pair(surfaces[0], surfaces[1], surfaces[2], report)
