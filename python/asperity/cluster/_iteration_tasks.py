"""The tasks of one iteration towards exact moments and texture."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from .._checks import Doubles
from .._core import blocks
from ._scratch import Scratch, read_into, write_file
from ._tasks import Curve, Four, Tasks


@dataclass(frozen=True)
class Iterate:
    """Heights as the way to make them, since that is cheaper than writing each stage.

    Attributes:
        previous: The folder of a surface with the target's amplitudes.
        fit: For the first iterate: Johnson's curve, which that surface goes through.
        latest: For the others: the next such surface, beyond which `momentum` leads.
        corrections: The curves that then make the moments exact.
    """

    previous: Path
    fit: tuple[Curve, Four] | None = None
    latest: Path | None = None
    momentum: float = 0.0
    corrections: tuple[Four, ...] = ()


def _heights(tasks: Tasks, iterate: Iterate, first: int) -> Doubles:
    z = tasks.read_heights(iterate.previous, first)
    if iterate.fit is not None:
        blocks.translate(*iterate.fit, 0.0, 1.0, z)
    if iterate.latest is not None:
        blocks.correction_sums(z, tasks.read_heights(iterate.latest, first), iterate.momentum)
    for curve in iterate.corrections:
        blocks.apply_correction(curve, z)
    return z


def _keep_drawn(tasks: Tasks, factor: float, folder: Path, first: int) -> Doubles:
    y = tasks.plan().rows_inverse(tasks.drawn.read_rows(first), 0.0, factor)
    write_file(folder / str(first), [y])
    return y


def sketch(tasks: Tasks, factor: float, folder: Path, first: int) -> Doubles:
    return blocks.sketch(_keep_drawn(tasks, factor, folder, first))


def extrapolate(tasks: Tasks, previous: Path, latest: Path, momentum: float, first: int) -> Doubles:
    y = _keep_drawn(tasks, 1.0, latest, first)
    return blocks.correction_sums(tasks.read_heights(previous, first), y, momentum)


def sums(tasks: Tasks, iterate: Iterate, first: int) -> Doubles:
    return blocks.correction_sums(_heights(tasks, iterate, first), None, 0.0)


def transform(tasks: Tasks, iterate: Iterate, first: int) -> None:
    tasks.transform(_heights(tasks, iterate, first), 0.0, 1.0, first)


def project(tasks: Tasks, total: float, first: int) -> Doubles:
    strip = tasks.rows.read_columns(first)
    width = max(0, min(strip.shape[1], tasks.drawn.width - first))
    power = np.empty((len(strip), width))
    if width:
        read_into(power, tasks.power / str(first))
    excess = tasks.plan().project(first, total, power, strip)
    del power
    if width:
        tasks.drawn.write_columns(first, strip[:, :width])
    return excess


def power_of_mode(folder: Path, drawn: Scratch, column: int, row: int) -> float:
    power = np.zeros(1)
    if column < drawn.width:
        first = column - column % drawn.layout.columns
        width = min(drawn.layout.columns, drawn.width - first)
        read_into(power, folder / str(first), row * width + column - first)
    return float(power[0])
