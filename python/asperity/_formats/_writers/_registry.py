"""Which function writes which suffix, and the checks that come before any writing."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

from ..._atomic import PathLike, atomic_write, output_path
from ..._errors import InputError
from ..._height_map import HeightMap
from ._series import is_series, series_path


class _Format(NamedTuple):
    """A function `(surface, path, *, options)`, and the optional library that it imports."""

    module: str
    function: str
    library: str | None = None

    def load(self) -> Callable[..., None]:
        writer: Callable[..., None] = getattr(
            import_module(f"{__package__}.{self.module}"), self.function
        )
        return writer

    def options(self) -> list[str]:
        return list(inspect.signature(self.load()).parameters)[2:]


_FORMATS = {
    ".vti": _Format("_vti", "write_vti"),
    ".vts": _Format("_vtk", "write_vts"),
    ".pvd": _Format("_series", "write_pvd"),
    ".x3p": _Format("_iso", "write_x3p"),
    ".sdf": _Format("_iso", "write_sdf"),
    ".stl": _Format("_stl", "write_stl"),
    ".npy": _Format("_arrays", "write_npy"),
    ".npz": _Format("_arrays", "write_npz"),
    **dict.fromkeys([".txt", ".csv", ".dat", ".asc"], _Format("_text", "write_matrix")),
    ".xyz": _Format("_text", "write_points"),
    ".png": _Format("_images", "write_png"),
    **dict.fromkeys([".tif", ".tiff"], _Format("_images", "write_tiff", "tifffile")),
    **dict.fromkeys([".h5", ".hdf5"], _Format("_arrays", "write_hdf5", "h5py")),
    ".gwy": _Format("_gwyddion", "write_gwy", "gwyfile"),
    ".msh": _Format("_slab", "write_gmsh", "meshio"),
    ".inp": _Format("_slab", "write_abaqus", "meshio"),
}


def format_of(path: Path) -> _Format:
    chosen = _FORMATS.get(path.suffix.lower())
    if chosen is None:
        raise InputError(f"{path} names no format that is written: use {', '.join(_FORMATS)}.")
    if chosen.library is not None and find_spec(chosen.library) is None:
        raise InputError(f"Writing {path} needs {chosen.library}: pip install 'asperity[formats]'")
    return chosen


def refuse_other_options(path: Path, options: Iterable[str], known: Sequence[str]) -> None:
    for name in options:
        if name not in known:
            raise InputError(
                f"{name} is not an option of {path.suffix} files, which take "
                f"{', '.join(known) or 'none'}."
            )


def check_output(path: PathLike, options: Iterable[str] = ()) -> None:
    """Refuse an unknown suffix or option, a missing extra or folder, ahead of long work."""
    path = output_path(path)
    chosen = format_of(series_path(path) if is_series(path) else path)
    if options:
        refuse_other_options(path, options, chosen.options())


def save(surface: HeightMap, path: PathLike, **options: Any) -> None:
    """Write the format that the suffix names. A failed write leaves an older file whole."""
    path = output_path(path)
    chosen = format_of(path)
    refuse_other_options(path, options, chosen.options())
    # A series is several files, which its writer replaces together.
    with nullcontext(path) if is_series(path) else atomic_write(path) as draft:
        try:
            chosen.load()(surface, draft, **options)
        except InputError as error:
            raise InputError(f"{path} was not written: {error}") from error
