"""VTK's XML files that are already in 3D: StructuredGrid (.vts) and PolyData (.vtp)."""

import html
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray
from vtkmodules.vtkCommonCore import vtkPoints, vtkStringArray
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkPolyData, vtkStructuredGrid
from vtkmodules.vtkCommonMisc import vtkErrorCode
from vtkmodules.vtkIOXML import (
    vtkXMLPolyDataWriter,
    vtkXMLStructuredGridWriter,
)

from ..._checks import Floats
from ..._core import require_memory
from ..._height_map import HeightMap
from .._metadata import HEIGHT_NAME, METADATA_NAME, encode
from .._vtk_layouts import APERTURE_NAME, LAYOUT_NAME, TWO_WALLS
from ._solid import Cylinder, Wrap
from ._vti import Fields, point_arrays

_LAST_TAG = b"</VTKFile>"
# vtk's own 32 KiB take twice as long.
_BYTES_A_WRITE = 2**24
# The heights of a cylinder as vectors, with which ParaView's Warp By Vector exaggerates them.
_RELIEF_NAME = "relief"


def attach_record(dataset: Any, record: str, name: str = METADATA_NAME) -> None:
    array = vtkStringArray()
    array.SetName(name)
    array.InsertNextValue(record)
    dataset.GetFieldData().AddArray(array)


def _add_array(data: Any, name: str, values: NDArray[Any]) -> None:
    array = numpy_to_vtk(values)
    array.SetName(html.escape(name))  # vtk puts a name into its XML as it stands.
    data.AddArray(array)


def _attach(dataset: Any, surface: HeightMap, arrays: Mapping[str, Floats]) -> None:
    rows, columns = np.atleast_2d(arrays[HEIGHT_NAME]).shape
    dataset.SetDimensions(columns, rows, 1)
    for name, values in arrays.items():
        _add_array(dataset.GetPointData(), name, values.ravel())
    dataset.GetPointData().SetActiveScalars(HEIGHT_NAME)
    attach_record(dataset, encode(surface))


def _is_complete(path: Path) -> bool:
    if not path.exists():  # vtk deletes a file that it knows to be cut short.
        return False
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - 2 * len(_LAST_TAG)))
        return file.read().rstrip().endswith(_LAST_TAG)


def _write(writer: Any, dataset: Any, path: Path) -> None:
    # With an observer vtk prints nothing, and its errors can be raised instead.
    errors: list[str] = []
    for source in (writer, writer.GetExecutive()):
        source.AddObserver("ErrorEvent", lambda _, event: errors.append(event))
    writer.SetFileName(os.fsencode(path))
    writer.SetInputData(dataset)
    # Rough heights hardly compress, and raw bytes are several times quicker to write and read.
    writer.SetCompressorTypeToNone()
    writer.EncodeAppendedDataOff()
    writer.SetHeaderTypeToUInt64()
    writer.SetBlockSize(_BYTES_A_WRITE)
    if not writer.Write() or errors or writer.GetErrorCode() or not _is_complete(path):
        code = writer.GetErrorCode()
        cause = vtkErrorCode.GetStringFromErrorCode(code) if code else "the file is cut short"
        raise OSError(f"vtk failed to write it ({cause})")


def _mesh(surface: HeightMap, arrays: Mapping[str, Floats], positions: Floats) -> Any:
    """`surface` gives the record."""
    mesh, points = vtkStructuredGrid(), vtkPoints()
    _attach(mesh, surface, arrays)
    points.SetData(numpy_to_vtk(positions.reshape(-1, 3)))
    mesh.SetPoints(points)
    return mesh


def _flat_positions(surface: HeightMap) -> Floats:
    """A hidden point needs a place too, and the bounds should not grow by it."""
    grid, z = surface.grid, np.atleast_2d(surface.z)
    positions = np.empty((*z.shape, 3))
    positions[..., 0] = grid.x
    positions[..., 1] = 0.0 if grid.y is None else grid.y[:, None]
    positions[..., 2] = z
    if (unmeasured := ~np.isfinite(z)).any():
        positions[unmeasured, 2] = 0.0 if unmeasured.all() else z[~unmeasured][0]
    return positions


def _hide(data: Any, flags: NDArray[np.bool_], mark: int) -> None:
    if flags.any():
        _add_array(data, data.GhostArrayName(), flags.ravel() * np.uint8(mark))


def _sheet(surface: HeightMap, fields: Fields) -> Any:
    require_memory(26.0 * surface.z.size, f"A structured grid of {surface.z.size} points")
    mesh = _mesh(surface, point_arrays(surface, fields), _flat_positions(surface))
    _hide(mesh.GetPointData(), ~np.isfinite(surface.z), mesh.GetPointData().HIDDENPOINT)
    return mesh


def _rolled_sheet(surface: HeightMap, fields: Fields, wrap: Wrap) -> Any:
    """A structured grid closes by repeating its first column."""
    body, arrays = Cylinder(surface, None, wrap), point_arrays(surface, fields)
    require_memory(
        (100.0 + 8 * len(arrays)) * surface.z.size, f"A {wrap} of {surface.z.size} points"
    )
    j, i = np.arange(body.rows)[:, None], np.arange(body.columns + 1)
    positions = body.top(j, i)
    closed = {name: np.pad(values, (0, 1), "wrap") for name, values in arrays.items()}
    mesh = _mesh(surface, closed, positions)
    if _RELIEF_NAME not in arrays:
        relief = positions - body.place(j, i, 0.0)
        _add_array(mesh.GetPointData(), _RELIEF_NAME, relief.reshape(-1, 3).astype(np.float32))
        mesh.GetPointData().SetActiveVectors(_RELIEF_NAME)
    attach_record(mesh, wrap, LAYOUT_NAME)
    return mesh


def write_vts(
    surface: HeightMap, path: Path, *, fields: Fields = None, wrap: Wrap | None = None
) -> None:
    mesh = _sheet(surface, fields) if wrap is None else _rolled_sheet(surface, fields, wrap)
    _write(vtkXMLStructuredGridWriter(), mesh, path)


def write_walls(lower: HeightMap, upper: HeightMap, aperture: HeightMap, path: Path) -> None:
    """Two sheets in a .vts or .vtp. The record is the aperture's."""
    require_memory(300.0 * lower.z.size, f"Two walls of {lower.z.size} points")
    arrays = {
        HEIGHT_NAME: np.vstack([lower.z, upper.z]),
        APERTURE_NAME: np.vstack([aperture.z, aperture.z]),
    }
    arrays["wall"] = np.zeros(arrays[HEIGHT_NAME].shape, np.float32)
    rows = len(arrays["wall"]) // 2
    arrays["wall"][rows:] = 1
    mesh = _mesh(aperture, arrays, np.vstack([_flat_positions(lower), _flat_positions(upper)]))
    attach_record(mesh, TWO_WALLS, LAYOUT_NAME)
    if path.suffix.lower() == ".vtp":
        _write(vtkXMLPolyDataWriter(), _two_sheets(mesh, rows, lower.grid.nx), path)
        return
    # A structured grid is one sheet, so the cells that join the walls are hidden.
    joining = np.zeros((2 * rows - 1, lower.grid.nx - 1), bool)
    joining[rows - 1] = True
    _hide(mesh.GetCellData(), joining, mesh.GetCellData().HIDDENCELL)
    _write(vtkXMLStructuredGridWriter(), mesh, path)


def _two_sheets(mesh: Any, rows: int, columns: int) -> Any:
    """The points of `mesh` as polygons, or for profiles as lines."""
    n = np.arange(2 * rows * columns, dtype=np.int64).reshape(2, rows, columns)
    corners = [n[..., :-1], n[..., 1:]]
    if rows > 1:
        corners = [n[:, :-1, :-1], n[:, :-1, 1:], n[:, 1:, 1:], n[:, 1:, :-1]]
    cells, sheets = vtkCellArray(), vtkPolyData()
    cells.SetData(len(corners), numpy_to_vtkIdTypeArray(np.stack(corners, -1).ravel(), deep=True))
    (sheets.SetPolys if rows > 1 else sheets.SetLines)(cells)
    sheets.SetPoints(mesh.GetPoints())
    sheets.GetPointData().ShallowCopy(mesh.GetPointData())
    sheets.SetFieldData(mesh.GetFieldData())
    return sheets
