"""The figures of `asperity contact`, for each surface and load: printed, as CSV and as a plot."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._errors import InputError
from .._formats._csv_table import write_table
from ..contact._results import Sweep
from ._output import show_table

_FIGURES = ("mean_pressure", "area", "mean_gap", "max_pressure")
_HEADER = ("surface", *_FIGURES, "converged", "solver", "pressure_unit", "unit")


def is_contact_table(file: Path) -> bool:
    start = ",".join(_HEADER[:3]).encode()
    with file.open("rb") as stream:
        return stream.read(len(start)) == start


class ContactTable:
    """It keeps no fields, so an ensemble takes the memory of one member."""

    def __init__(self, pressure_unit: str | None) -> None:
        self._pressure_unit = pressure_unit
        self._unit: str | None = None
        self._surfaces: list[tuple[str, list[dict[str, Any]]]] = []

    def check_unit(self, source: Path, unit: str | None) -> None:
        if self._surfaces and unit != self._unit:
            raise InputError(
                f"{source} is in {unit or 'no unit'}, but {self._surfaces[0][0]} is in "
                f"{self._unit or 'no unit'}: give --unit."
            )

    def add(self, source: Path, sweep: Sweep) -> None:
        self._unit = sweep[0].surface.grid.unit
        self._surfaces.append((str(source), [solution.to_dict() for solution in sweep]))

    def _column(self, name: str) -> NDArray[np.float64]:
        """Indexed [surface, load]."""
        return np.array([[step[name] for step in steps] for _, steps in self._surfaces])

    def _summary(self) -> list[dict[str, float]]:
        """For each load, the means over the surfaces and their standard deviations."""
        columns = {"mean_pressure": self._column("mean_pressure")[0]}
        for name in ("area", "mean_gap"):
            values = self._column(name)
            columns |= {name: values.mean(axis=0), f"{name}_std": values.std(axis=0, ddof=1)}
        rows = np.column_stack(list(columns.values())).tolist()
        return [dict(zip(columns, row, strict=True)) for row in rows]

    def to_dict(self) -> dict[str, Any]:
        units = {"unit": self._unit, "pressure_unit": self._pressure_unit}
        if len(self._surfaces) > 1:
            surfaces = [{"surface": name, "steps": steps} for name, steps in self._surfaces]
            return {**units, "surfaces": surfaces, "summary": self._summary()}
        steps = self._surfaces[0][1]
        return {**units, **(steps[0] if len(steps) == 1 else {}), "steps": steps}

    def _title(self, name: str) -> str:
        unit = self._pressure_unit if "pressure" in name else self._unit if "gap" in name else None
        return name if unit is None else f"{name} ({unit})"

    def show(self) -> None:
        names = [*_FIGURES, "converged", "solver"]
        rows = [["surface", *map(self._title, names)]]
        for surface, steps in self._surfaces:
            rows += [[surface, *(step[name] for name in names)] for step in steps]
        if len(self._surfaces) == 1:
            show_table([row[1:] for row in rows])
            return
        show_table(rows)
        summary = self._summary()
        titles = [f"mean of {len(self._surfaces)}", *map(self._title, summary[0])]
        show_table([[""] * len(titles), titles, *(["", *row.values()] for row in summary)])

    def save(self, path: Path) -> None:
        units = {"pressure_unit": self._pressure_unit, "unit": self._unit}
        rows = (
            {"surface": name, **step, **units} for name, steps in self._surfaces for step in steps
        )
        write_table(path, [{column: row[column] for column in _HEADER} for row in rows])

    def plot(self, path: Path) -> None:
        from .._plots import save_figure
        from .._plots._contact import load_curves

        loads, areas, gaps = map(self._column, _FIGURES[:3])
        save_figure(load_curves(loads[0], areas, gaps, self._pressure_unit, self._unit), path)
