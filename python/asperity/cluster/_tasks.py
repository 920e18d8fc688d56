"""The tasks that make a store. Each takes one strip from disk, through the core, to disk."""

from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import numpy as np

from .._checks import Doubles
from .._core import blocks
from .._formats._zarr import open_array
from .._report import Moments
from .._request import Request
from ._layout import Layout
from ._scratch import Scratch, read_into, write_file
from ._streaming import Part, part_of

Four: TypeAlias = tuple[float, float, float, float]
Curve: TypeAlias = tuple[bool, float, float]
# The compensated power of the long waves, and the rounding error of the others'.
Waves: TypeAlias = tuple[list[float], float]


@dataclass(frozen=True)
class Tasks:
    """Each task's last argument is the first row or column of its strip.

    Attributes:
        rows: The periodic autocorrelation, and later the heights, transformed along x.
        drawn: The modes of the surface, transformed back along y.
        lags: The first rows of a power spectrum, transformed back along y.
        gaussian: The folder of the surface that is to be translated.
        power: The folder of the target's power, in strips of columns, for an iteration.
    """

    request: Request
    layout: Layout
    store: Path
    rows: Scratch
    drawn: Scratch
    lags: Scratch
    gaussian: Path
    power: Path

    def sample(self, first: int) -> None:
        strip = self.rows.new_rows(first)
        self.plan().sample_rows(first, strip)
        self.rows.write_rows(first, strip)

    def raw_long_waves(self, first: int) -> Doubles:
        strip = self.rows.read_columns(first)[:, : blocks.LONG_WAVE_COLUMNS - first]
        return self.plan().raw_long_waves(np.ascontiguousarray(strip))

    def draw(self, seed: int, waves: Waves, first: int) -> list[Four]:
        plan = self.plan()
        from_samples = plan.has_correlation()
        strip = self.rows.read_columns(first) if from_samples else self.drawn.new_columns(first)
        has_lags = from_samples and not plan.translates()
        lags = self.lags.new_columns(first) if has_lags else strip[:0]
        power = np.empty(strip.shape if plan.iterates() else 0)
        sums = plan.draw(seed, first, waves, strip, lags, power)
        if plan.iterates():
            write_file(self.power / str(first), [power])
        self.drawn.write_columns(first, strip)
        if has_lags:
            self.lags.write_columns(first, lags)
        return sums

    def store_gaussian(self, offset: float, factor: float, first: int) -> Part:
        z = self.plan().rows_inverse(self.drawn.read_rows(first), offset, factor)
        return self._store(z, first)

    def store_rows(self, mean: float, sq: float, first: int) -> Part:
        """The way back from `transform`."""
        factor = sq / self.request.grid.nx
        return self._store(
            self.plan().rows_inverse(self.rows.reread_rows(first), mean, factor), first
        )

    def keep_gaussian(self, factor: float, first: int) -> Doubles:
        u = self.plan().rows_inverse(self.drawn.read_rows(first), 0.0, factor)
        write_file(self.gaussian / str(first), [u])
        return blocks.histogram(u)

    def moments_through(self, curve: Curve, first: int) -> Part:
        u = self.read_heights(self.gaussian, first)
        return Part(Moments(*blocks.moments_through(curve, u)), u.size)

    def store_translated(
        self, curve: Curve, through: Moments, mean: float, sq: float, first: int
    ) -> Part:
        z = self.read_heights(self.gaussian, first)
        blocks.translate(curve, through, mean, sq, z)
        return self._store(z, first)

    def transform_stored(self, mean: float, sq: float, first: int) -> None:
        z = open_array(self.store)[self._rows_from(first)].astype(np.float64, copy=False)
        self.transform(z, mean, sq, first)

    def transform(self, z: Doubles, mean: float, sq: float, first: int) -> None:
        strip = self.rows.new_rows(first)
        self.plan().rows_forward(z, mean, sq, strip)
        self.rows.write_rows(first, strip)

    def compare(self, total: float, first: int) -> None:
        lags = self.lags.new_columns(first)
        self.plan().compare(first, total, self.rows.read_columns(first), lags)
        self.lags.write_columns(first, lags)

    def acf_error(self, total: float, first: int) -> float:
        return self.plan().acf_error(first, total, self.lags.read_rows(first))

    def plan(self) -> blocks.Plan:
        return blocks.Plan(*self.request.to_core())

    def read_heights(self, folder: Path, first: int) -> Doubles:
        u = np.empty((min(self.layout.rows, self.rows.height - first), self.request.grid.nx))
        read_into(u, folder / str(first))
        return u

    def _rows_from(self, first: int) -> tuple[slice, ...]:
        return () if self.request.grid.ny is None else (slice(first, first + self.layout.rows),)

    def _store(self, strip: Doubles, first: int) -> Part:
        array = open_array(self.store, "r+").with_config({"write_empty_chunks": True})
        z = strip.astype(array.dtype, copy=False).reshape(-1, *array.shape[1:])
        # Chunk by chunk, since Zarr copies all that it is given.
        for column in range(0, array.shape[-1], self.layout.chunk_width):
            columns = slice(column, column + self.layout.chunk_width)
            array[(*self._rows_from(first), columns)] = z[..., columns]
        return part_of(z)
