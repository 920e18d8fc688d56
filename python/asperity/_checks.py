"""Turns what users pass into plain numbers and arrays, or says why it cannot."""

import math
import numbers
import os
from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from ._core import require_memory
from ._errors import InputError

Floats: TypeAlias = NDArray[np.floating[Any]]
Doubles: TypeAlias = NDArray[np.float64]
Progress: TypeAlias = Callable[[float], object]


def number(name: str, value: object) -> float:
    """A finite real number."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        try:
            if math.isfinite(value):
                return float(value)
        except OverflowError:
            pass
    raise InputError(f"{name}={value!r} is not usable: give a finite number.")


def optional_number(name: str, value: object) -> float | None:
    return None if value is None else number(name, value)


def settle_numbers(instance: Any) -> None:
    """Make plain numbers of a frozen dataclass's fields. None stays where it is the default."""
    for entry in fields(instance):
        value = getattr(instance, entry.name)
        if value is not None or entry.default is not None:
            instance.__dict__[entry.name] = number(entry.name, value)


def positive(name: str, value: object) -> float:
    result = number(name, value)
    if result <= 0:
        raise InputError(f"{name}={value!r} is not usable: give a number above 0.")
    return result


def integer(name: str, value: object, low: int, high: int = 2**31 - 1) -> int:
    """A whole number from `low` to `high`."""
    if (
        isinstance(value, numbers.Integral)
        and not isinstance(value, bool)
        and low <= int(value) <= high
    ):
        return int(value)
    raise InputError(f"{name}={value!r} is not usable: give an integer from {low} to {high}.")


def flag(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise InputError(f"{name}={value!r} is not usable: give True or False.")
    return bool(value)


def index_of(name: str, value: object, choices: Sequence[str]) -> int:
    if not isinstance(value, str) or value not in choices:
        raise InputError(f"{name}={value!r} is not known: give one of {', '.join(choices)}.")
    return choices.index(value)


def float_array(name: str, values: ArrayLike) -> Floats:
    """A C-ordered float32 or float64 array, with NaN where `values` is masked.

    It may share memory with `values`, so it is never written to.
    """
    try:
        array = np.asarray(values)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} is not an array of numbers: {error}") from error
    if array.dtype.kind not in "fiub":
        raise InputError(f"{name} holds values of type {array.dtype}: give real numbers.")
    dtype = np.float32 if array.dtype.kind == "f" and array.dtype.itemsize == 4 else np.float64
    if array.dtype != dtype or not array.flags.c_contiguous or not array.flags.aligned:
        require_memory(8.0 * array.size, f"A copy of {name}, of shape {array.shape},")
        array = np.array(array, dtype=dtype, order="C")
    mask = getattr(values, "mask", None)
    if isinstance(mask, np.ndarray) and mask.any():
        array = np.ascontiguousarray(np.where(mask, dtype(np.nan), array))
    return array


def optional_integer(name: str, value: object, low: int, high: int = 2**31 - 1) -> int | None:
    return None if value is None else integer(name, value, low, high)


def checked_seed(seed: object) -> int:
    """The seed, or one drawn that is short enough to type."""
    return int.from_bytes(os.urandom(4)) if seed is None else integer("seed", seed, 0, 2**64 - 1)


def checked_dtype(dtype: DTypeLike) -> np.dtype[Any]:
    try:
        if np.dtype(dtype) in (np.float32, np.float64):
            return np.dtype(dtype)
    except (TypeError, ValueError):
        pass
    raise InputError(f"dtype={dtype!r} is not usable: give float32 or float64.")


def optional_progress(progress: Progress | None) -> Progress | None:
    if progress is not None and not callable(progress):
        raise InputError(f"progress={progress!r} is not usable: give a function of one number.")
    return progress


def values_of(name: str, function: Callable[..., Any], *arguments: Doubles) -> Doubles:
    """What a user's function gives for arrays of points: one real number for each."""
    shape = arguments[0].shape
    try:
        with np.errstate(all="ignore"):  # A NaN is refused later, with its place.
            result = function(*arguments)
    except Exception as error:
        raise InputError(f"{name} raised {error!r} when called with NumPy arrays.") from error
    values = float_array(f"The result of {name}", result).astype(np.float64, copy=False)
    if values.shape not in (shape, ()):
        raise InputError(f"{name} gave shape {values.shape} for points of shape {shape}.")
    return np.ascontiguousarray(np.broadcast_to(values, shape))
