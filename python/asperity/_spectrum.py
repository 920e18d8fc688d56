"""The user's own PSD."""

from collections.abc import Callable
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Doubles, flag, float_array
from ._core import generator, textures
from ._custom_textures import Custom, Given
from ._errors import InputError
from ._grid import Grid

_USE_FROM_PROFILE = (
    "This Curve is the PSD of profiles, which falls more slowly than their surface's: give it to "
    'Spectrum.from_profile, or give psd(surface) or psd(surface, axis="radial") to Spectrum.'
)


def _joined_by_power_laws(wavenumbers: Doubles, values: Doubles) -> Callable[..., ArrayLike]:
    usable = (wavenumbers > 0) & (values > 0)
    logarithms = np.log(np.where(usable, [wavenumbers, values], 1.0))
    logarithms[0, ~usable] = np.log(np.maximum(wavenumbers[~usable], np.finfo(float).tiny))

    def at(q: Doubles) -> ArrayLike:
        # Next to a zero there is no power law, so a straight line serves.
        is_power_law = np.interp(q, wavenumbers, usable.astype(float)) == 1
        power = np.where(
            is_power_law,
            np.exp(np.interp(np.log(q), logarithms[0], logarithms[1])),
            np.interp(q, wavenumbers, values),
        )
        inside = (q >= wavenumbers[0] * (1 - 1e-12)) & (q <= wavenumbers[-1] * (1 + 1e-12))
        return np.where(inside, power, 0.0)

    return at


def _nearest_mode(table: Doubles, steps: tuple[float, float]) -> Callable[..., ArrayLike]:
    """A PSD in the order of an FFT, whose modes are `steps` apart, and zero beyond them."""
    ny, nx = table.shape

    def at(qx: Doubles, qy: Doubles) -> ArrayLike:
        columns, rows = np.rint(qx / steps[0]), np.rint(qy / steps[1])
        inside = (2 * abs(columns) <= nx) & (2 * abs(rows) <= ny)
        return np.where(inside, table[(rows % ny).astype(int), (columns % nx).astype(int)], 0.0)

    return at


class Spectrum(Custom):
    """The user's own PSD. Wavenumbers are radians per length.

    Args:
        f: A function of NumPy arrays, `f(q)` or `f(qx, qy)`, which is never asked for q = 0.
            Or a pair (wavenumbers, values), joined by power laws and zero outside. Or an array
            of the grid's shape in the order of an FFT. Or the `Map` or the radial `Curve` of `psd`.
        absolute: Its own level sets Sq, in place of `sq`. It is then two-sided and in the grid's
            unit, as `psd` gives it. The report has the share of the variance beyond the grid, for
            which a function is called there too.

    Warns:
        AccuracyWarning: On generating, where over 1% of a pair's variance lies beyond the grid.
    """

    def __init__(self, f: Given, absolute: bool = False) -> None:
        self.absolute = flag("absolute", absolute)
        self._of_profiles = False
        # What a Curve of `psd` is the mean of: "rings", the "rows" of a surface, or one "profile".
        self._over = getattr(f, "over", None)
        if self._over == "rows":
            raise InputError(_USE_FROM_PROFILE)
        self._steps: tuple[float, float] | None = None
        super().__init__(self._unpacked(f))

    @classmethod
    def from_profile(cls, f: Given, absolute: bool = False) -> Self:
        """The isotropic texture whose profiles have this PSD.

        Args:
            f: A function `f(q)`, a pair (wavenumbers, values), or a `Curve` from `psd` of a
                profile or along an axis.
            absolute: As for `Spectrum`.
        """
        over = getattr(f, "over", None)
        spectrum = cls(np.array(f) if over == "rows" else f, absolute)
        if over == "rings" or not (callable(f) or spectrum._is_curve()):
            raise InputError(
                "Spectrum.from_profile takes the PSD of profiles, as a function or a pair "
                "(wavenumbers, values): give that of a surface to Spectrum itself."
            )
        spectrum._of_profiles = True
        return spectrum

    def _unpacked(self, f: Any) -> Any:
        """The values of a `Map`, and a profile's `Curve` without its negative wavenumbers."""
        if self._over == "profile":
            wavenumbers, places = np.unique(abs(f.x), return_index=True)
            return np.array([wavenumbers, f.values[places]])[:, wavenumbers > 0]
        if getattr(f, "_fields", None) == ("x", "y", "values"):
            x, y = (float_array("The Map's wavenumbers", side) for side in f[:2])
            if np.shape(f.values) != (y.size, x.size) or min(x.size, y.size) < 2:
                raise InputError(
                    "The Map's values must have a row for each y, a column for each x."
                )
            self._steps = abs(float(x[1] - x[0])), abs(float(y[1] - y[0]))
            return np.fft.ifftshift(f.values) if x[0] else f.values
        return f

    def _checked_table(self, table: Any) -> Doubles:
        values = super()._checked_table(table)
        if (values < 0).any():
            raise InputError(f"The Spectrum table holds {values.min()}: a PSD is not negative.")
        return values

    def _is_curve(self) -> bool:
        return self._steps is None and super()._is_curve()

    def _has_modes_of(self, grid: Grid) -> bool:
        if self._table.shape != grid.shape or self._of_profiles:
            return False
        steps = 2 * np.pi / grid.lx, 2 * np.pi / (grid.ly or 1)
        return self._steps is None or np.allclose(self._steps, steps, rtol=1e-6, atol=0)

    def _to_core(self, grid: Grid) -> generator.Texture:
        is_surface = grid.ny is not None
        if self._over == "profile" and is_surface and not self._of_profiles:
            raise InputError(_USE_FROM_PROFILE)
        if (self._steps or self._over == "rings") and not is_surface:
            raise InputError(
                'This is the PSD of a surface. For a profile, give psd(surface, axis="x") to '
                "Spectrum.from_profile."
            )
        if self._has_modes_of(grid):
            full = np.atleast_2d(self._table)
            even = (full + np.roll(full[::-1, ::-1], 1, axis=(0, 1))) / 2
            half = np.ascontiguousarray(even[:, : grid.nx // 2 + 1])
            return textures.spectrum_table(half, self.absolute)
        function, nodes = self._function, np.empty(0)
        if self._steps:
            function = _nearest_mode(self._table, self._steps)
        elif function is None:
            nodes, values = self._curve(grid)
            function = _joined_by_power_laws(nodes, values)
        return textures.spectrum(self._of_two(function), self.absolute, self._of_profiles, nodes)

    def _has_scale(self) -> bool:
        return self.absolute

    def _recipe(self) -> dict[str, Any]:
        # The defaults are left out, as the recipes of earlier versions have it.
        given = {"absolute": self.absolute, "of_profiles": self._of_profiles}
        return super()._recipe() | {name: True for name, value in given.items() if value}
