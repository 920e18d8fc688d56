"""ParaView's collection file (.pvd), which plays several surfaces as the steps of an animation."""

import itertools
import re
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from ..._atomic import PathLike, atomic_write, output_path
from ..._checks import number
from ..._errors import InputError
from ..._height_map import HeightMap
from ._vti import write_vti

# What XML 1.0 cannot hold, even escaped, and what its attributes turn into spaces.
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def is_series(path: Path) -> bool:
    return path.suffix.lower() == ".pvd"


def series_path(path: PathLike) -> Path:
    """`path`, if a series can be written there."""
    path = output_path(path)
    if not is_series(path):
        raise InputError(f"{path} cannot hold a series: give a name that ends in .pvd.")
    if _NOT_XML.search(path.name):
        raise InputError(f"{path.name!r} cannot stand in XML: give a name of printable characters.")
    return path


def _step_path(series: Path, index: int) -> Path:
    return series.with_name(f"{series.stem}_{index:04}.vti")


def files_written(path: Path, count: int) -> list[Path]:
    """Every file that `count` surfaces saved as `path` replace."""
    return [path, *(_step_path(path, index) for index in range(count) if is_series(path))]


def _items(name: str, values: Iterable[Any]) -> Iterator[Any]:
    try:
        return iter(values)
    except TypeError:
        raise InputError(f"{name}={values!r} is not usable: give a list.") from None


def _distinct_times(times: Iterable[float]) -> list[float]:
    result = [number("times", time) for time in _items("times", times)]
    for earlier, later in itertools.pairwise(sorted(result)):
        if earlier == later:
            raise InputError(f"times holds {later} twice: give each step a time of its own.")
    return result


def xml_document(root: ElementTree.Element) -> bytes:
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def series_index(files: list[Path], times: list[float] | None = None) -> bytes:
    """The .pvd of files that lie beside it."""
    root = ElementTree.Element("VTKFile", type="Collection", version="0.1")
    collection = ElementTree.SubElement(root, "Collection")
    for file, time in zip(files, times or range(len(files)), strict=True):
        ElementTree.SubElement(collection, "DataSet", timestep=repr(time), file=file.name)
    return xml_document(root)


def write_series(
    path: PathLike, steps: Iterable[tuple[HeightMap, Any]], times: Iterable[float] | None
) -> None:
    """Write steps of (surface, fields). No file takes its place until all are complete."""
    path = series_path(path)
    labels = None if times is None else _distinct_times(times)
    files: list[Path] = []
    with ExitStack() as drafts:
        # Entered first, so that it is the last to take its place.
        index_draft = drafts.enter_context(atomic_write(path))
        for index, (surface, fields) in enumerate(steps):
            if not isinstance(surface, HeightMap):
                raise InputError(f"surfaces[{index}] is a {type(surface).__name__}, not a Surface.")
            if labels is not None and index == len(labels):
                raise InputError(f"times has only {index} values: give one for each surface.")
            files.append(_step_path(path, index))
            write_vti(surface, drafts.enter_context(atomic_write(files[-1])), fields=fields)
        if not files:
            raise InputError(f"{path} would be empty: give at least one surface.")
        if labels is not None and len(labels) != len(files):
            raise InputError(f"times has {len(labels)} values for {len(files)} surfaces.")
        index_draft.write_bytes(series_index(files, labels))


def write_pvd(surface: HeightMap, path: Path, *, fields: Any = None) -> None:
    write_series(path, [(surface, fields)], None)


def save_series(
    path: PathLike, surfaces: Iterable[HeightMap], *, times: Iterable[float] | None = None
) -> None:
    """Write surfaces as a series that ParaView plays as an animation.

    Args:
        path: `NAME.pvd`. The surfaces go beside it, as `NAME_0000.vti` and so on.
        surfaces: Any iterable. A generator keeps one surface in memory at a time.
        times: A distinct number for each surface, such as its seed. By default 0, 1, 2...
    """
    write_series(path, ((surface, None) for surface in _items("surfaces", surfaces)), times)
