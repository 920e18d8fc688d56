"""asperity contact"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Annotated

from cyclopts import Parameter

from .._atomic import output_path
from .._errors import InputError
from .._formats._writers import files_written
from .._formats._writers._series import is_series
from .._pair import part_of_pair
from .._surface import Surface
from ..contact._results import check_contact_output
from ..contact._solve import DEFAULT_ITERATIONS, DEFAULT_TOLERANCE, solve, summed_heights
from ._arguments import Json, refuse_to_overwrite
from ._contact_table import ContactTable, is_contact_table
from ._output import progress_bar, say, show_json
from ._preparing import Preparing, prepared
from ._reading import Reading, read_input
from ._vtk_files import head_of, steps_of

_PASCALS = {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9}


def _parse_stress(flag: str, text: str) -> tuple[float, str | None]:
    unit = next((name for name in reversed(_PASCALS) if text.endswith(name)), None)
    try:
        return float(text.removesuffix(unit or "")), unit
    except ValueError:
        raise InputError(
            f"{flag} {text!r} is not usable: write a number, alone or with {', '.join(_PASCALS)}."
        ) from None


def _in_one_unit(modulus: str, pressures: list[str]) -> tuple[float, list[float], str | None]:
    """The modulus and the loads, in the unit of the last load that has one."""
    stiffness = _parse_stress("--modulus", modulus)
    loads = [_parse_stress("--pressure", part) for text in pressures for part in text.split(",")]
    unit = next((unit for _, unit in reversed(loads) if unit), None)
    if (unit is None) != (stiffness[1] is None):
        raise InputError("Give a unit to both --modulus and --pressure, or to neither.")
    first, *rest = (
        value * (_PASCALS[own] / _PASCALS[unit]) if own and unit else value
        for value, own in (stiffness, *loads)
    )
    return first, rest, unit


def _holds_a_surface(file: Path) -> bool:
    """Whether a file is there, and is not what an earlier run of this command wrote."""
    if not file.is_file() or is_contact_table(file):
        return False
    if is_series(file):
        with suppress(InputError):  # One that lists nothing has nothing to lose.
            return any(_holds_a_surface(step) for step in steps_of(file) if not is_series(step))
        return False
    head = head_of(file)
    if file.suffix.lower() in (".vti", ".vts"):
        return b"<VTKFile" in head and b'Name="pressure' not in head
    return bool(head)


def _inputs_and_output(files: list[Path], output: Path | None) -> tuple[list[Path], Path | None]:
    """The second of two names is the output, unless that would write over another surface."""
    if not files:
        raise InputError("The surface is missing: give one or more files, or a .pvd series.")
    if output is None and len(files) == 2:
        is_first_again = all(map(Path.exists, files)) and files[0].samefile(files[1])
        if is_first_again or not _holds_a_surface(files[1]):
            return files[:1], files[1]
    return files, output


def _members(files: list[Path]) -> list[Path]:
    sources = [step for file in files for step in (steps_of(file) if is_series(file) else [file])]
    for source in sources[1:]:  # Ahead of the first solve.
        if not source.exists():
            raise InputError(f"{source} does not exist. To name an output, use --output.")
    return sources


def _field_files(output: Path | None, count: int) -> list[Path]:
    """One for each surface."""
    if output is None:
        return []
    check_contact_output(output)
    numbered = [output.with_stem(f"{output.stem}_{index:04}") for index in range(count)]
    return [output] if count == 1 else numbered


def _pressed(source: Path, reading: Reading | None, preparing: Preparing | None) -> Surface:
    surface = read_input(source, reading)
    if part_of_pair(surface.report) == "aperture":
        say(f"{source} holds the aperture of a pair, so its two walls are pressed together.")
        surface = summed_heights(surface)
    return prepared(surface, preparing)


def _advance(advance: Callable[[float], None], index: int, count: int, done: float) -> None:
    advance((index + done) / count)


def contact(
    *files: Annotated[
        Path,
        Parameter(
            help="Surfaces, profiles or pairs, or the .pvd of an ensemble. After a single one, "
            "the output may follow."
        ),
    ],
    output: Annotated[
        Path | None,
        Parameter(
            alias="-o", help="A .vti or .vts file for the fields, or a .pvd with a step a load."
        ),
    ] = None,
    csv: Annotated[
        Path | None, Parameter(help="Write the load, area and gap of each solve to this table.")
    ] = None,
    plot: Annotated[
        Path | None, Parameter(help="Draw the area and the gap against the load, to this picture.")
    ] = None,
    modulus: Annotated[str, Parameter(help="The contact modulus E*, such as 115GPa.")],
    pressure: Annotated[
        list[str],
        Parameter(
            help="The mean pressure, such as 50MPa. Several make a sweep: 10,20,50MPa.",
            consume_multiple=True,
        ),
    ],
    solver: Annotated[str, Parameter(help="contactmechanics, tamaas or auto.")] = "auto",
    tolerance: Annotated[
        float, Parameter(help="The largest error in the gap, as a fraction of Sq.")
    ] = DEFAULT_TOLERANCE,
    max_iterations: Annotated[int, Parameter(help="For each load.")] = DEFAULT_ITERATIONS,
    reading: Reading | None = None,
    preparing: Preparing | None = None,
    json: Json = False,
) -> None:
    stiffness, loads, stress_unit = _in_one_unit(modulus, pressure)
    inputs, output = _inputs_and_output(list(files), output)
    sources = _members(inputs)
    if csv is None and output is not None and output.suffix.lower() == ".csv":
        csv, output = output, None
    field_files = _field_files(output, len(sources))
    written = [each for file in field_files for each in files_written(file, len(loads))]
    written += [output_path(file) for file in (csv, plot) if file is not None]
    existing = [file for file in written if file.exists()]
    for source in {*inputs, *sources}:
        refuse_to_overwrite(source, *existing)
    if plot is not None:
        from .. import _plots

        _plots.check_figure_path(plot)

    table = ContactTable(stress_unit)
    with progress_bar("Solving") as advance:
        for index, source in enumerate(sources):
            surface = _pressed(source, reading, preparing)
            table.check_unit(source, surface.grid.unit)
            sweep = solve(
                surface,
                modulus=stiffness,
                pressure=loads,
                solver=solver,
                tolerance=tolerance,
                max_iterations=max_iterations,
                progress=partial(_advance, advance, index, len(sources)),
            )
            table.add(source, sweep)
            if field_files:
                sweep.save(field_files[index])
            if csv is not None:  # After each surface, so that a failure loses no earlier one.
                table.save(csv)
    if plot is not None:
        table.plot(plot)
    if json:
        show_json({"output": output and str(output), **table.to_dict()})
    else:
        table.show()
