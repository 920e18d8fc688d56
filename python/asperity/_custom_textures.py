"""The user's own autocorrelation, and what it shares with their spectrum."""

import inspect
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Doubles, float_array, number, values_of
from ._core import generator, textures
from ._errors import InputError
from ._grid import Grid
from ._textures import Texture

Given: TypeAlias = Callable[..., ArrayLike] | tuple[ArrayLike, ArrayLike] | ArrayLike


def _takes_two(function: Callable[..., ArrayLike]) -> bool:
    if isinstance(function, np.ufunc):
        return function.nin == 2
    try:
        inspect.signature(function).bind(0.0)
    except TypeError:
        return True
    except ValueError:  # No signature, as for some compiled functions.
        pass
    return False


class Custom(Texture):
    def __init__(self, f: Given) -> None:
        self._name = type(self).__name__
        self._function = f if callable(f) else None
        self._table = np.empty(0) if callable(f) else self._checked_table(f)

    def _checked_table(self, table: Any) -> Doubles:
        values = np.array(float_array(f"The {self._name} table", table), dtype=np.float64)
        if values.ndim not in (1, 2) or values.size < 2:
            raise InputError(
                f"{self._name} takes a function, a pair (positions, values) or an array of the "
                f"grid's shape, not a table of shape {values.shape}."
            )
        if not np.isfinite(values).all():
            raise InputError(f"The {self._name} table holds NaN or inf: give finite numbers.")
        return values

    def _is_curve(self) -> bool:
        return self._table.ndim == 2 and 2 in self._table.shape

    def _curve(self, grid: Grid) -> tuple[Doubles, Doubles]:
        """The positions and values of a table that is not one of the whole grid."""
        table = self._table
        if not self._is_curve():
            raise InputError(
                f"The {self._name} table has shape {table.shape}: give a pair (positions, values), "
                f"or an array of the grid's shape {grid.shape}."
            )
        positions, values = table if len(table) == 2 else table.T
        if positions[0] < 0 or (np.diff(positions) <= 0).any():
            raise InputError(f"The positions of the {self._name} table must rise from 0 or above.")
        return positions, values

    def _of_two(self, function: Callable[..., ArrayLike]) -> Callable[[Doubles, Doubles], Doubles]:
        name = f"The {self._name} function"
        if _takes_two(function):
            return lambda x, y: values_of(name, function, x, y)
        return lambda x, y: values_of(name, function, np.hypot(x, y))

    def _recipe(self) -> dict[str, Any]:
        # A function cannot be stored, and a whole grid would double the file.
        return {"type": self._name, "f": self._table.tolist() if self._is_curve() else None}

    def __repr__(self) -> str:
        return f"{self._name}({self._function or f'table of shape {self._table.shape}'})"


class Autocorrelation(Custom):
    """The user's own autocorrelation, in any scale.

    Args:
        f: A function of NumPy arrays, `f(r)` or `f(x, y)`. Or a pair (lags, values) from lag 0,
            joined by straight lines and zero beyond. Or an array of the grid's shape, with lag 0
            first as in an FFT, or at the centre as `fftshift` leaves it.
        threshold: It is matched on the lags where it is at least this share of its value at 0.
    """

    def __init__(self, f: Given, threshold: float = 0.1) -> None:
        super().__init__(f)
        self.threshold = number("threshold", threshold)

    def _to_core(self, grid: Grid) -> generator.Texture:
        function = self._function or self._lookup(grid)
        return textures.autocorrelation(self._of_two(function), self.threshold)

    def _lookup(self, grid: Grid) -> Callable[..., ArrayLike]:
        if self._table.shape != grid.shape:
            lags, values = self._curve(grid)
            if lags[0] != 0:
                raise InputError(f"The Autocorrelation table starts at lag {lags[0]}: start at 0.")
            return lambda r: np.interp(r, lags, values, right=0.0)
        table = np.atleast_2d(self._table)
        if table[0, 0] < table[table.shape[0] // 2, table.shape[1] // 2]:
            table = np.fft.ifftshift(table)

        def at(x: Doubles, y: Doubles) -> ArrayLike:
            rows, columns = np.rint(y / (grid.dy or 1.0)), np.rint(x / grid.dx)
            values = table[rows.astype(int) % table.shape[0], columns.astype(int) % table.shape[1]]
            # The larger surface that a window is cut from asks for lags beyond the table.
            inside = (2 * abs(rows) <= table.shape[0]) & (2 * abs(columns) <= table.shape[1])
            return np.where(inside, values, 0.0)

        return at

    def _recipe(self) -> dict[str, Any]:
        return {**super()._recipe(), "threshold": self.threshold}
