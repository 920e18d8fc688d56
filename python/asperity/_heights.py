"""Height distributions by their moments: sorted series, and the translator systems."""

from collections.abc import Callable
from dataclasses import astuple, dataclass
from typing import Any, ClassVar, Literal, TypeAlias, get_args

import numpy as np
from numpy.typing import ArrayLike

from ._checks import Doubles, float_array, index_of, integer, number, settle_numbers
from ._core import heights
from ._errors import warn_each

# In the order of the C++ enumeration.
Family: TypeAlias = Literal["johnson", "pearson", "tangent"]


def height_series(n: int, ssk: float, sku: float, family: Family = "johnson") -> Doubles:
    """Return `n` increasing heights of mean 0 and rms 1 that have exactly `ssk` and `sku`.

    Args:
        n: The number of heights, from 2 up.
        ssk: Their skewness.
        sku: Their kurtosis, which is 3 for a Gaussian.
        family: "johnson" or "pearson" for the quantiles at (i + 0.5)/n of a member of that
            system, or "tangent" for the series of Francisco and Brunetière (2015), section 5.1.

    Raises:
        InputError: Where `sku` is below `ssk**2 + 1`, or too high for `n` points.

    Warns:
        AccuracyWarning: Where the moments miss by more than 1e-9. The heights are the nearest.
    """
    index = index_of("family", family, get_args(Family))
    values, misses = heights.height_series(
        integer("n", n, 2, 2**53), number("ssk", ssk), number("sku", sku), index
    )
    warn_each(misses)
    return values


def _elementwise(apply: Callable[[Doubles], Doubles], name: str, values: ArrayLike) -> Any:
    array = float_array(name, values)
    return apply(array.astype(np.float64, copy=False).ravel()).reshape(np.shape(values))[()]


@dataclass(frozen=True)
class _Translator:
    ssk: float
    sku: float
    mean: float = 0.0
    sq: float = 1.0

    _system: ClassVar[type[heights.Johnson | heights.Pearson]]

    def __post_init__(self) -> None:
        settle_numbers(self)
        self.__dict__["_fitted"] = self._system(*astuple(self))

    def __reduce__(self) -> tuple[object, ...]:
        return self.__class__, astuple(self)

    @property
    def _fit(self) -> heights.Translator:
        fit: heights.Translator = self.__dict__["_fitted"]
        return fit

    def ppf(self, p: ArrayLike) -> Any:
        """The heights below which the probability is `p`, in its shape. NaN outside [0, 1]."""
        return _elementwise(self._fit.ppf, "p", p)

    def translate(self, u: ArrayLike) -> Any:
        """The heights that have the probabilities of the standard normal values `u`."""
        return _elementwise(self._fit.translate, "u", u)

    @property
    def parameters(self) -> dict[str, float]:
        """The parameters of the fitted type, by name."""
        return dict(self._fit.parameters)

    @property
    def type(self) -> str:
        """The type that has these moments."""
        return self._fit.type


class Johnson(_Translator):
    """The member of Johnson's system (1949) with four given moments.

    A standard normal value u becomes z = xi + lambda·f((u - gamma)/delta). By `type`, f is sinh
    ("SU"), 1/(1 + exp(-x)) ("SB"), exp ("SL") or the identity ("normal"). For "SU" and "SB",
    `parameters` are in the order of SciPy's `johnsonsu` and `johnsonsb`. An "SL" of negative
    skewness has a negative lambda and delta.

    Args:
        ssk: The skewness.
        sku: The kurtosis, above `ssk**2 + 1` and up to 1e9.
        mean: The mean.
        sq: The standard deviation.
    """

    _system = heights.Johnson


class Pearson(_Translator):
    """The member of Pearson's system with four given moments.

    A height is z = loc + scale·y. By `type`, y follows beta(a, b) ("I", or "II" if symmetric),
    gamma(a) ("III"), inverse gamma(a) ("V"), beta prime(a, b) ("VI") or the standard normal
    distribution ("normal"), or has a density in proportion to (1 + y²)^-m·exp(-nu·atan y) ("IV",
    or "VII" if symmetric). A negative skewness has a negative scale.

    Args:
        ssk: The skewness.
        sku: The kurtosis, above `ssk**2 + 1` and up to 1e9.
        mean: The mean.
        sq: The standard deviation.
    """

    _system = heights.Pearson
