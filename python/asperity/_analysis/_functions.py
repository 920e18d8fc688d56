"""The autocorrelation, the PSD and the structure function."""

from typing import Literal, NamedTuple, overload

from numpy.typing import ArrayLike

from .._checks import Doubles, flag
from .._core import analysis
from .._field import as_surface, field_of
from .._height_map import HeightMap
from ._options import AxisName, choose


class Curve(NamedTuple):
    """A function of one lag or wavenumber: `values[i]` belongs to `x[i]`."""

    x: Doubles
    values: Doubles


class _PsdCurve(Curve):
    """It knows what it is the mean of, which decides the texture that it describes."""

    over: Literal["profile", "rows", "rings"]

    def __repr__(self) -> str:
        return repr(Curve(*self))


class Map(NamedTuple):
    """A function of two lags or wavenumbers: `values[j, i]` belongs to `x[i]` and `y[j]`.

    The order is that of an FFT, so `values[0, 0]` is the origin and `values[-1, 2]` lies two
    steps along x and one against y. `numpy.fft.fftshift` puts each of the three in rising order.
    """

    x: Doubles
    y: Doubles
    values: Doubles


def _whole(table: analysis.Table) -> Curve | Map:
    values = table.values
    return Curve(table.x, values[0]) if len(values) == 1 else Map(table.x, table.y, values)


@overload
def acf(surface: HeightMap | ArrayLike, axis: AxisName) -> Curve: ...
@overload
def acf(surface: HeightMap | ArrayLike, axis: None = None) -> Curve | Map: ...
def acf(surface: HeightMap | ArrayLike, axis: AxisName | None = None) -> Curve | Map:
    """The autocorrelation: the mean of h(p)·h(p + lag) over Sq², with h the height above the mean.

    A periodic surface wraps around. Any other does not: each lag is the mean over its own overlap,
    so the longest lags rest on few points. Only pairs of measured points count, and a lag that
    has none is NaN.

    Args:
        surface: A surface or profile, or plain heights with a step of 1 that are not periodic.
        axis: "x" or "y" for the lags along that axis, or "radial" for the means over rings.

    Returns:
        With `axis`, `(lags, values)` from lag 0 up. Without, every lag in the order of an FFT:
        `(x, y, values)` for a surface and `(x, values)` for a profile.
    """
    field = field_of(as_surface(surface))
    if axis is None:
        return _whole(analysis.autocorrelation(*field, field.z.shape[-1], len(field.z)))
    return Curve(*analysis.acf(*field, choose("axis", axis, analysis.Axis)))


@overload
def structure_function(surface: HeightMap | ArrayLike, axis: AxisName) -> Curve: ...
@overload
def structure_function(surface: HeightMap | ArrayLike, axis: None = None) -> Curve | Map: ...
def structure_function(surface: HeightMap | ArrayLike, axis: AxisName | None = None) -> Curve | Map:
    """The mean of (z(p + lag) - z(p))², with the arguments and lags of `acf`, of a full grid."""
    field = field_of(as_surface(surface))
    if axis is None:
        return _whole(analysis.increments(*field))
    return Curve(*analysis.structure_function(*field, choose("axis", axis, analysis.Axis)))


@overload
def psd(surface: HeightMap | ArrayLike, axis: AxisName, *, window: bool = False) -> Curve: ...
@overload
def psd(
    surface: HeightMap | ArrayLike, axis: None = None, *, window: bool = False
) -> Curve | Map: ...
def psd(
    surface: HeightMap | ArrayLike, axis: AxisName | None = None, *, window: bool = False
) -> Curve | Map:
    """The two-sided power spectral density lx·ly·|FFT(z - mean)|²/(nx·ny)².

    For a profile it is lx·|FFT(z - mean)|²/nx². Its sum over all modes, divided by the area or the
    length, is Sq². Wavenumbers are in radians per length.

    Args:
        surface: A surface or profile, or plain heights with a step of 1.
        axis: "radial" for the means over rings, or "x" or "y" for the mean PSD of the profiles
            along that axis.
        window: Remove the plane and apply a Hann window first. This keeps the edges of a scan from
            leaking into the short waves, and the sum is then Sq² only on average.

    Returns:
        With `axis`, `(q, values)` for q above 0. Without, every mode in the order of an FFT:
        `(qx, qy, values)` for a surface and `(q, values)` for a profile.
    """
    field, window = field_of(as_surface(surface)), flag("window", window)
    if axis is not None:
        curve = _PsdCurve(*analysis.psd(*field, choose("axis", axis, analysis.Axis), window))
    elif isinstance(whole := _whole(analysis.power_spectrum(*field, window)), Map):
        return whole
    else:
        curve = _PsdCurve(*whole)
    curve.over = "profile" if field.z.ndim == 1 else "rings" if axis == "radial" else "rows"
    return curve
