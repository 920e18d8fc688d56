"""VTK's ImageData (.vti), by the C++ writer: vtk's own is slow to load, and scans the heights."""

from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

from numpy.typing import ArrayLike

from ..._checks import Floats, float_array
from ..._core import files
from ..._errors import InputError
from ..._height_map import HeightMap
from .._metadata import HEIGHT_NAME, encode

Fields: TypeAlias = Mapping[str, ArrayLike] | None


def point_arrays(surface: HeightMap, fields: Fields) -> dict[str, Floats]:
    if fields is not None and not isinstance(fields, Mapping):
        raise InputError(f"fields is a {type(fields).__name__}: give a dict of names and arrays.")
    arrays = {HEIGHT_NAME: float_array("z", surface.z)}
    for name, values in (fields or {}).items():
        if not isinstance(name, str) or not name or not name.isprintable() or name in arrays:
            raise InputError(
                f"{name!r} cannot name a field: give printable text other than {HEIGHT_NAME!r}."
            )
        arrays[name] = float_array(f"The field {name!r}", values)
        if arrays[name].shape != surface.z.shape:
            raise InputError(
                f"The field {name!r} has shape {arrays[name].shape}: give {surface.z.shape}."
            )
    return arrays


def write_vti(surface: HeightMap, path: Path, *, fields: Fields = None) -> None:
    arrays, record = point_arrays(surface, fields), encode(surface)
    with path.open("wb") as file:
        files.write_image_data(surface.grid._to_core(), arrays, record, file.write)
