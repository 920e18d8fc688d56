"""The exceptions and warnings of the package."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType

_PACKAGE = __file__.removesuffix("_errors.py")


class AsperityError(Exception):
    """The base of every exception that asperity raises on its own account."""

    __module__ = "asperity"


class InputError(AsperityError, ValueError):
    """An argument or file that cannot be used. The message names it and says what would work."""

    __module__ = "asperity"


class AccuracyWarning(UserWarning):
    """A result that misses what was asked. The message gives the number."""

    __module__ = "asperity"


def warn_each(messages: Iterable[str], category: type[Warning] = AccuracyWarning) -> None:
    for message in messages:
        warn(message, category)


def warn(message: str, category: type[Warning] = AccuracyWarning) -> None:
    """Warn from the line of the caller's own code, however deep in the package this is."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)
