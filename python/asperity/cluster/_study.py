"""An ensemble that is kept in files. Its table is also the record of how far it has come."""

import csv
import hashlib
import json
import math
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from .._analysis import ProfileParameters, SurfaceParameters
from .._analysis._analyze import measure
from .._atomic import atomic_write, output_path
from .._checks import Progress, checked_seed, integer
from .._errors import InputError
from .._formats._csv_table import Row, as_cell, read_table, write_table
from .._formats._writers._series import series_index, series_path
from .._recipe import with_johnson_pinned
from .._request import OPTIONS, Request
from .._surface import Surface
from ._ensemble import Member, members_of, run_members
from ._workers import Workers

# In version 1, `refined` never left Johnson's series.
_FORMAT_VERSION = 2
_REPORT_NUMBERS = ["acf_error", "sdq_error", "curvature_error", "iterations"]
_REPORT_WORDS = ["heights", "converged"]
# Saves of the table are this many times as far apart as one takes, so a long table costs little.
_SAVE_PAUSE = 20


def _recipe_of(point: Request) -> dict[str, Any]:
    recipe = point.recipe(None)
    recipe["options"]["method"] = recipe.pop("method")
    parts = [recipe["options"], *recipe.get("compose", ())]
    given = [point.heights, *(step.heights for step in point.compositions)]
    for part, heights in zip(parts, given, strict=True):
        if isinstance(heights, np.ndarray):
            part["heights"] = f"sha256:{hashlib.sha256(heights.tobytes()).hexdigest()}"
    return recipe


def _comparable(recipe: dict[str, Any], version: int) -> dict[str, Any]:
    """With the options in one form, whichever defaults were spelled out."""
    options = {name: option.default for name, option in OPTIONS.items()} | recipe["options"]
    if version == 1:
        options = with_johnson_pinned(options["method"]["name"], options)
    return recipe | {"options": {k: v for k, v in options.items() if v is not None}}


def _difference(old: Any, new: Any, name: str = "the sweep") -> str:
    """The first value in which two unequal JSON documents differ."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key in old | new:
            if old.get(key) != new.get(key):
                return _difference(old.get(key), new.get(key), key)
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return next(_difference(a, b, name) for a, b in zip(old, new, strict=True) if a != b)
    if isinstance(old, list | dict) or isinstance(new, list | dict):
        return f"{name} differs"
    return f"{name} was {old} and is now {new}"


def _parameter_names(points: Sequence[Request]) -> list[str]:
    kinds = {ProfileParameters if p.grid.ny is None else SurfaceParameters for p in points}
    if len(kinds) > 1:
        raise InputError("--sweep grid mixes surfaces and profiles: make an ensemble of each.")
    (kind,) = kinds
    blank: dict[str, Any] = {entry.name: None for entry in fields(kind)}
    return list(kind(**blank).to_dict())


def _surface_file(table: Path, is_sweep: bool, seed: int, member: Member) -> Path:
    point = f"_{member.point}" if is_sweep else ""
    return table.with_name(f"{table.stem}{point}_{member.seed - seed:04}.vti")


def _measured(file_of: Callable[[Member], Path] | None, member: Member, surface: Surface) -> Row:
    if file_of is not None:
        surface.save(file_of(member))
    of_report = {name: getattr(surface.report, name) for name in _REPORT_NUMBERS + _REPORT_WORDS}
    return measure(surface).to_dict() | of_report


def _spread_of(cells: Sequence[object]) -> Row:
    """The statistics of those cells that hold a finite number."""
    values = np.array(cells, dtype=float)
    values = values[np.isfinite(values)]
    count = len(values)
    return {
        "count": count,
        "mean": float(values.mean()) if count else None,
        "std": float(values.std(ddof=1)) if count > 1 else None,
        "min": float(values.min()) if count else None,
        "max": float(values.max()) if count else None,
    }


def _summary_row(point: int, label: dict[str, str], parameter: str, values: list[Any]) -> Row:
    """A swept `mean` would share its column with the parameter's mean."""
    spread = _spread_of(values)
    swept = {f"swept_{name}" if name in spread else name: text for name, text in label.items()}
    return {"point": point, **swept, "parameter": parameter} | spread


class Study:
    """`NAME.csv`, and beside it `NAME_recipe.json`, `NAME_summary.csv` and `NAME.pvd`.

    It takes up the rows that an earlier run of the same recipe left. Only `finish` writes.

    Args:
        labels: For each point of a sweep, the values that set it apart.
        seed: That of member 0. By default the earlier run's, or else one is drawn.
        surfaces: Whether each member is written too.
    """

    def __init__(
        self,
        table: Path,
        points: Sequence[Request],
        labels: Sequence[dict[str, str]],
        count: int,
        seed: int | None,
        surfaces: bool,
    ) -> None:
        if table.suffix.lower() != ".csv" or not table.name.isprintable():
            raise InputError(f"{table} cannot hold the table: give a name that ends in .csv.")
        self.table = output_path(table)
        self.recipe = output_path(table.with_name(f"{table.stem}_recipe.json"))
        self.summary = output_path(table.with_name(f"{table.stem}_summary.csv"))
        self.series = table.with_suffix(".pvd")
        self._stored = stored = self._stored_recipe()
        self.seed = checked_seed(stored["seed"] if stored and seed is None else seed)
        self.members = members_of(len(points), count, self.seed)
        self._points, self._labels, self._count = points, labels, count
        self._file_of = partial(_surface_file, table.absolute(), bool(labels[0]), self.seed)
        self._files = {member: self._file_of(member) for member in self.members if surfaces}
        series = [series_path(self.series), *self._files.values()] if surfaces else []
        self.outputs = [self.table, self.summary, self.recipe, *series]

        self._numbers = [*_parameter_names(points), *_REPORT_NUMBERS]
        self._keys = ["point", *labels[0], "member", "seed", "unit"]
        self._columns = list(dict.fromkeys([*self._keys, *self._numbers, *_REPORT_WORDS, "file"]))
        self.rows: dict[tuple[int, int], Row] = {}
        self._is_saved, self._due = True, -math.inf
        if stored is not None:
            self._resume(stored)
        for file in filter(Path.exists, series if stored is None else ()):
            raise InputError(f"{file} exists and is not of this ensemble: choose another name.")

    def _stored_recipe(self) -> dict[str, Any] | None:
        if not self.recipe.exists():
            for file in (self.table, self.summary):
                if file.exists():
                    raise InputError(
                        f"{file} exists, and {self.recipe.name} is not there to say what it holds: "
                        "choose another name, or remove it."
                    )
            return None
        try:
            stored = dict(json.loads(self.recipe.read_bytes()))
            if not isinstance(stored["seed"], int):
                raise TypeError("its seed is no integer")
            version = integer("format_version", stored["format_version"], 1, _FORMAT_VERSION)
            stored["points"] = [_comparable(point, version) for point in stored["points"]]
        except (ValueError, TypeError, KeyError, RecursionError) as error:
            raise InputError(
                f"{self.recipe} is not the recipe of an ensemble ({error}): choose another name."
            ) from error
        return stored

    def _document(self, version: int) -> Any:
        points = [_comparable(_recipe_of(point), version) for point in self._points]
        document = {"format_version": version, "seed": self.seed, "points": points}
        return json.loads(json.dumps(document))

    def _resume(self, stored: dict[str, Any]) -> None:
        if stored != (document := self._document(stored["format_version"])):
            raise InputError(
                f"{self.table} is of a different recipe: {_difference(stored, document)}. "
                f"Choose another name, or remove it and {self.recipe.name}."
            )
        if stored["format_version"] == 1:
            self._points = [
                replace(point, **with_johnson_pinned(point.method.name, point.options()))
                for point in self._points
            ]
        try:
            if self.table.exists():
                self._take_rows(*read_table(self.table) or [self._columns])
        except (ValueError, csv.Error) as error:
            raise InputError(
                f"{self.table} cannot be resumed: {error}. Remove it to start again."
            ) from error
        if (last := max((member for _, member in self.rows), default=0)) >= self._count:
            raise InputError(
                f"{self.table} has member {last}: give a --count of {last + 1} or more."
            )

    def _take_rows(self, header: list[str], *cells: list[str]) -> None:
        # A table keeps its columns, of which an earlier version had fewer.
        if not {*self._keys, "acf_error", "file"} <= set(header) <= set(self._columns):
            raise ValueError("its columns are not those of an ensemble")
        self._columns, self._numbers = header, [name for name in self._numbers if name in header]
        for values in cells:
            row: Row = dict(zip(header, values, strict=True))
            for name in self._numbers:
                float(row[name])
            point, member, seed = int(row["point"]), int(row["member"]), int(row["seed"])
            if not (0 <= point < len(self._points) and member >= 0 and seed == self.seed + member):
                raise ValueError(f"the row of seed {seed} is not of this recipe")
            self.rows[point, member] = row

    def missing(self) -> list[Member]:
        def is_done(member: Member) -> bool:
            row = self.rows.get((member.point, member.seed - self.seed))
            file = self._files.get(member)
            if row is None or file is None:
                return row is not None
            return bool(row["file"] == as_cell(file.name)) and file.exists()

        return [member for member in self.members if not is_done(member)]

    def finish(
        self, workers: Workers, missing: list[Member], progress: Progress
    ) -> tuple[list[Row], list[str]]:
        """Make the missing members, and return the summary and the notes."""
        waiting = set(missing)

        def done(member: Member, values: Row) -> None:
            known = values | self._labels[member.point] | member._asdict()
            known["member"] = member.seed - self.seed
            known["unit"] = self._points[member.point].grid.unit
            known["file"] = self._files[member].name if self._files else None
            self.add({name: known[name] for name in self._columns})
            waiting.remove(member)
            progress(1 - len(waiting) / len(missing))

        if self._files:
            workers.require_shared(self.table.absolute().parent)
        task = partial(_measured, self._file_of if self._files else None)
        with self._running():
            notes = run_members(workers, self._points, self._count, missing, task, done)
        if self._files:
            with atomic_write(self.series) as draft:
                draft.write_bytes(series_index(list(self._files.values())))
        summary = [
            _summary_row(
                point, label, name, [self.rows[point, k][name] for k in range(self._count)]
            )
            for point, label in enumerate(self._labels)
            for name in self._numbers
        ]
        write_table(self.summary, summary)
        return summary, notes

    @contextmanager
    def _running(self) -> Iterator[None]:
        """Rows are added in this block, and workers write surfaces. An error loses neither."""
        if self._stored is None:
            text = json.dumps(self._document(_FORMAT_VERSION), indent=2)
            with atomic_write(self.recipe) as draft:
                draft.write_text(text + "\n", "ascii")
        try:
            yield
        finally:
            self._save()
            # A recipe that made nothing is likely a mistake, and must not bar the corrected one.
            files = self._files.values()
            if self._stored is None and not self.rows and not any(map(Path.exists, files)):
                self.recipe.unlink(missing_ok=True)

    def add(self, row: Row) -> None:
        self.rows[row["point"], row["member"]] = row
        self._is_saved = False
        if time.monotonic() >= self._due:
            self._save()

    def _save(self) -> None:
        if self._is_saved:
            return
        start = time.monotonic()
        # Only a finished ensemble has a summary.
        self.summary.unlink(missing_ok=True)
        write_table(self.table, [self.rows[key] for key in sorted(self.rows)])
        self._is_saved = True
        self._due = start + _SAVE_PAUSE * (time.monotonic() - start)
