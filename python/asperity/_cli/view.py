"""asperity view"""

import tempfile
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import numpy as np
from cyclopts import Parameter

from .. import _paraview
from .._atomic import output_path
from .._checks import Floats, positive
from .._errors import InputError
from .._formats._metadata import HEIGHT_NAME, METADATA_NAME
from .._formats._writers._series import is_series
from .._surface import Surface
from ._arguments import Json, refuse_to_overwrite
from ._output import say, show_json, show_table
from ._preparing import Preparing, cropped, prepared
from ._reading import Reading, read_input
from ._vtk_files import head_of, steps_of


def _is_own_image(file: Path) -> bool:
    """Whether ParaView can have the file itself, and so all of its fields."""
    head = head_of(file) if file.suffix == ".vti" else b""
    return all(f'Name="{name}"'.encode() in head for name in (METADATA_NAME, HEIGHT_NAME))


def _middle(values: Floats, shape: tuple[int, ...]) -> Floats:
    """The part that is left when --cutoff drops the filter's ends."""
    starts = [(whole - part) // 2 for whole, part in zip(values.shape, shape, strict=True)]
    return values[tuple(slice(start, start + n) for start, n in zip(starts, shape, strict=True))]


def _scene(
    file: Path, surface: Surface, height: str, colour: str, factor: float
) -> _paraview.Scene:
    grid = surface.grid
    size = " x ".join(f"{side:.4g}" for side in (grid.lx, grid.ly) if side is not None)
    in_unit = colour in (HEIGHT_NAME, "gap") and grid.unit is not None
    return _paraview.Scene(
        file=str(file.absolute()),
        height=height,
        colour=colour,
        colour_title=f"{colour} ({grid.unit})" if in_unit else colour,
        exaggeration=factor,
        caption=f"{size} {grid.unit or 'units'}, heights x {factor:g}",
        is_profile=grid.ny is None,
        has_holes=not np.isfinite(surface.z).all(),
    )


def view(
    file: Annotated[Path, Parameter(help="Any surface that asperity reads, or a .pvd series.")],
    /,
    *,
    screenshot: Annotated[
        Path | None, Parameter(help="Write this PNG instead of opening a window.")
    ] = None,
    exaggeration: Annotated[
        float | None, Parameter(help="The factor on the heights. By default one that shows them.")
    ] = None,
    color: Annotated[
        str | None,
        Parameter(help="The field to colour by, such as pressure. By default the height."),
    ] = None,
    reading: Reading | None = None,
    preparing: Preparing | None = None,
    json: Json = False,
) -> None:
    if screenshot is not None and output_path(screenshot).suffix.lower() != ".png":
        raise InputError(f"--screenshot {screenshot} is not usable: give a name that ends in .png.")
    refuse_to_overwrite(file, screenshot)
    flags = reading or Reading()
    if is_series(file) and (flags != Reading(channel=flags.channel) or preparing is not None):
        raise InputError(
            f"{file} is shown as it is: leave out --unit, --dx, --dy and the other flags for "
            "reading and preparing. Only --channel applies."
        )
    first = steps_of(file)[0] if is_series(file) else file
    surface = read_input(first, flags)
    if not np.isfinite(surface.z).any():
        raise InputError(f"{first} has no measured point to show.")
    whole, surface = surface.grid, prepared(surface, preparing)
    as_it_is = is_series(file) or (flags == Reading() and not preparing and _is_own_image(file))
    height = flags.channel if as_it_is and flags.channel else HEIGHT_NAME
    color = color or height
    fields = {}
    if color != height:
        # Without --unit, which would scale a pressure as if it were a length.
        field = read_input(first, replace(flags, unit=None, channel=color))
        fields[color] = _middle(cropped(Surface(field.z, whole), preparing).z, surface.z.shape)
    if exaggeration is None:
        exaggeration = _paraview.default_exaggeration(surface)
    exaggeration = positive("--exaggeration", exaggeration)
    program = _paraview.find_program("pvpython" if screenshot else "paraview", file)

    with tempfile.TemporaryDirectory(prefix="asperity-") as folder:
        shown = file
        if not as_it_is:
            shown = Path(folder) / "surface.vti"
            surface.save(shown, fields=fields)
        scene = _scene(shown, surface, height, color, exaggeration)
        if screenshot is None:
            say(f"Opening ParaView, with the heights exaggerated by a factor of {exaggeration:g}.")
            _paraview.open_window(program, scene)
        else:
            _paraview.take_screenshot(program, scene, screenshot)

    result = {"file": str(file), "exaggeration": exaggeration, "color": color}
    if screenshot is not None:
        result["screenshot"] = str(screenshot)
    if json:
        show_json(result)
    else:
        show_table(list(result.items()))
