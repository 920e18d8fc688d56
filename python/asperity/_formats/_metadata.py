"""The JSON document that lets a file give back its surface whole (docs/writing.md).

A later release may add keys to a version. It raises the version only when an earlier release
would misread the file, and goes on reading every earlier one.
"""

import json
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from .. import __version__
from .._checks import Floats, flag, integer, positive
from .._errors import InputError, warn
from .._grid import Grid
from .._height_map import HeightMap, sample_heights
from .._kernels import moments
from .._report import Moments, Report, report_from_dict

FORMAT_VERSION = 2
# The name of the document in field data, in an .npz archive and among HDF5 attributes.
METADATA_NAME = "asperity"
# What precedes the document on the first line of a text file.
TEXT_PREFIX = f"# {METADATA_NAME}: "
# The name of the heights in all of these.
HEIGHT_NAME = "height"

# Heights are unchanged within this share of their size, which single precision also keeps.
_SAME = 1e-6
# A report holds while the mean and Sq are within this share of Sq, as after a 16-bit PNG.
_SAME_MOMENTS = 2e-5
# An error of the heights changes Ssk and Sku by at most about this many Sku times its share of Sq.
_SHAPE_GAIN = 30


class Metadata(NamedTuple):
    """All of a surface but its heights."""

    grid: Grid
    periodic: bool
    report: Report | None


def _same_shape(found: Moments, reported: Moments, share: float) -> bool:
    allowed = _SHAPE_GAIN * share * reported.sku
    return not (abs(found.ssk - reported.ssk) > allowed or abs(found.sku - reported.sku) > allowed)


def _change(z: Floats, report: Report | None, resolution: float = 0.0) -> str | None:
    """How the heights differ from those that a report describes: in "scale", "shape" or not."""
    if report is None or not (reported := report.achieved).sq > 0:  # C++ may leave it unmeasured.
        return None
    try:
        found = moments(z)
    except InputError:
        return "shape"
    rounding = 2 * float(np.finfo(z.dtype).eps if z.dtype.kind == "f" else 0) * abs(reported.mean)
    allowed = _SAME_MOMENTS * reported.sq + rounding + resolution
    if not found.sq > 0 or not _same_shape(found, reported, allowed / reported.sq):
        return "shape"
    is_same = abs(found.sq - reported.sq) <= allowed and abs(found.mean - reported.mean) <= allowed
    return None if is_same else "scale"


class Record(NamedTuple):
    """The document as read. `samples` pairs an index into the flattened heights with its height."""

    version: int
    metadata: Metadata
    samples: tuple[tuple[int, float], ...]

    def describes(self, z: Floats, resolution: float = 0.0) -> bool:
        """Whether heights on the recorded grid are those that were saved, rounded as stated."""
        found = [z.flat[index] for index, _ in self.samples]
        saved = np.array([height for _, height in self.samples])
        saved[np.isinf(saved)] = np.nan
        allowed = _SAME * np.abs(saved[np.isfinite(saved)]).max(initial=0) + resolution
        if not np.allclose(found, saved, rtol=0, atol=allowed, equal_nan=True):
            return False
        return _change(z, self.metadata.report, resolution) is None


def _checked(surface: HeightMap) -> Metadata:
    """What still holds of a surface whose heights the user may have changed in place."""
    change = _change(surface.z, surface.report)
    if change is None:
        return Metadata(surface.grid, surface.periodic, surface.report)
    periodic = surface.periodic and change == "scale"
    lost = "report and periodicity" if periodic != surface.periodic else "report"
    warn(
        f"The heights were changed after they were generated, so the file is without their {lost}. "
        "To save them as a surface of your own, set its report to None.",
        UserWarning,
    )
    return Metadata(surface.grid, periodic, None)


def for_json(value: Any, spell: Callable[[float], object] = str) -> Any:
    """JSON has no NaN or infinity. By default they become the strings that `float` reads."""
    if isinstance(value, dict):
        return {key: for_json(item, spell) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [for_json(item, spell) for item in value]
    return spell(value) if isinstance(value, float) and not math.isfinite(value) else value


def encode(surface: HeightMap | Metadata) -> str:
    """The document, as one line of ASCII."""
    samples = sample_heights(surface.z) if isinstance(surface, HeightMap) else []
    grid, periodic, report = _checked(surface) if isinstance(surface, HeightMap) else surface
    return json.dumps(
        {
            "format_version": FORMAT_VERSION,
            "software": f"asperity {__version__}",
            "unit": grid.unit,
            "periodic": periodic,
            "grid": {"nx": grid.nx, "ny": grid.ny, "lx": grid.lx, "ly": grid.ly},
            "samples": for_json(samples),
            "report": None if report is None else for_json(report.to_dict()),
        }
    )


def decode_record(text: str | bytes, source: object) -> Record:
    """The inverse of `encode`. `source` is the file, which an error names."""
    try:
        document = json.loads(text)
        version = integer("format_version", document["format_version"], 1)
        if version <= FORMAT_VERSION:
            grid, report = document["grid"], document["report"]
            lx = positive("lx", grid["lx"])
            ly = None if grid["ny"] is None else positive("ly", grid["ly"])
            metadata = Metadata(
                Grid(grid["nx"], grid["ny"], lx, ly, document["unit"]),
                flag("periodic", document["periodic"]),
                None if report is None else report_from_dict(report),
            )
            last = math.prod(metadata.grid.shape) - 1
            samples = tuple(
                (integer("samples", index, 0, last), float(height))
                for index, height in document.get("samples", ())
            )
            return Record(version, metadata, samples)
    except (KeyError, TypeError, ValueError, OverflowError, RecursionError) as error:
        cause = f"it lacks {error}." if isinstance(error, KeyError) else str(error)
        raise InputError(f"{source} has a damaged asperity record: {cause}") from error
    raise InputError(
        f"{source} has format version {version}, and asperity {__version__} reads up to version "
        f"{FORMAT_VERSION}. Get a later release, and run `pip install --upgrade .` in its folder."
    )


def decode(text: str | bytes, source: object) -> Metadata:
    return decode_record(text, source).metadata
