"""The passes of a store with `heights="moments"`.

The core leads them, with the decisions that it takes in memory: `plan.iterate` calls the public
methods here, which cpp/src/methods/iteration.hpp describes.
"""

import itertools
import math
import operator
import shutil
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial, reduce
from pathlib import Path

from .._checks import Doubles
from .._core import blocks, generator
from .._report import Measured
from . import _iteration_tasks as steps
from ._passes import Passes, Result, Totals
from ._scratch import Scratch
from ._streaming import merged
from ._tasks import Curve, Four, Tasks
from ._workers import Progress, Workers


class Iteration(Passes):
    """Each pass writes to a new folder, so a task that runs again or late does no harm.

    The folders of the tasks are the newest: `rows` has the iterate, and `drawn` its projection.
    """

    def __init__(
        self, tasks: Tasks, plan: blocks.Plan, workers: Workers, progress: Progress
    ) -> None:
        super().__init__(tasks, plan, workers, progress)
        self._folder = tasks.rows.folder.with_name("iterations")
        self._names = itertools.count()
        self._seed, self._fraction = 0, 0.0
        self._totals = Totals(0.0, 0.0, 0.0, 0.0)
        self._iterate = steps.Iterate(tasks.gaussian)
        self._best = tasks.rows

    def run(self, seed: int, outcome: generator.Report) -> Measured:
        self._seed = seed
        self._plan.iterate(self, outcome)
        self._keep_only(self._best.folder)
        squared_gradient = self._totals.squared_gradient * (1 + outcome.sdq_error) ** 2
        mean, sq = self._plan.scale(self._totals.power, squared_gradient)
        best = replace(self._tasks, rows=self._best)
        achieved = merged(self._pass(partial(best.store_rows, mean, sq), best.rows.row_strips))
        return Measured(achieved, outcome.acf_error, outcome.sdq_error, outcome.curvature_error)

    def draw(self, compensation: float) -> float:
        self._folder.mkdir(exist_ok=True)
        self._keep_only()
        tasks = self._tasks
        rows, drawn, lags = map(self._renewed, (tasks.rows, tasks.drawn, tasks.lags))
        self._tasks = replace(tasks, rows=rows, drawn=drawn, lags=lags, power=self._new_folder())
        self._totals = self._draw(self._seed, compensation)
        self._plan.scale(*self._totals[:2])  # Refuses a texture without power.
        return self._error_of_lags(self._totals.power) if self._plan.has_correlation() else 0.0

    def amplitude(self, column: int, row: int) -> float:
        power = steps.power_of_mode(self._tasks.power, self._tasks.drawn, column, row)
        return math.sqrt(power / self._totals.power)

    def mean_squares(self) -> tuple[float, float]:
        power, squared_gradient, squared_laplacian, _ = self._totals
        return squared_gradient / power, squared_laplacian / power

    def sketch(self) -> Doubles:
        self._iterate = steps.Iterate(self._new_folder())
        factor = 1 / math.sqrt(self._totals.power)
        return self._sum_rows(partial(steps.sketch, self._tasks, factor, self._iterate.previous))

    def translate(self, curve: Curve, through: Four) -> Doubles:
        self._iterate = steps.Iterate(self._iterate.previous, fit=(curve, through))
        return self.sums()

    def extrapolate(self, momentum: float) -> Doubles:
        previous = self._newest_heights()
        self._keep_only(previous, self._tasks.drawn.folder, *self._lasting())
        latest = self._new_folder()
        self._iterate = steps.Iterate(previous, latest=latest, momentum=momentum)
        return self._sum_rows(partial(steps.extrapolate, self._tasks, previous, latest, momentum))

    def sums(self) -> Doubles:
        return self._sum_rows(partial(steps.sums, self._tasks, self._iterate))

    def correct(self, curve: Four) -> None:
        self._iterate = replace(self._iterate, corrections=(*self._iterate.corrections, curve))

    def project(self) -> Doubles:
        self._keep_only(self._iterate.previous, self._newest_heights(), *self._lasting())
        tasks = replace(self._tasks, rows=self._renewed(self._tasks.rows))
        self._pass(partial(steps.transform, tasks, self._iterate), tasks.rows.row_strips)
        self._keep_only(tasks.rows.folder, self._newest_heights(), *self._lasting())
        self._tasks = tasks = replace(tasks, drawn=self._renewed(tasks.drawn))
        project = partial(steps.project, tasks, self._totals.power)
        return reduce(operator.add, self._pass(project, tasks.rows.column_strips))

    def keep(self) -> None:
        self._best = self._tasks.rows

    def acf_error(self) -> float:
        self._keep_only(self._newest_heights(), self._tasks.drawn.folder, *self._lasting())
        self._tasks = replace(self._tasks, lags=self._renewed(self._tasks.lags))
        best = replace(self._tasks, rows=self._best)
        self._pass(partial(best.compare, self._totals.power), best.rows.column_strips)
        return self._error_of_lags(1.0)

    def progress(self, fraction: float) -> None:
        self._fraction = max(self._fraction, min(fraction, 0.99))

    def _pass(self, task: Callable[[int], Result], strips: Sequence[int]) -> list[Result]:
        return self._workers.map(task, strips, lambda _: self._progress(self._fraction))

    def _sum_rows(self, task: Callable[[int], Doubles]) -> Doubles:
        return reduce(operator.add, self._pass(task, self._tasks.rows.row_strips))

    def _newest_heights(self) -> Path:
        return self._iterate.latest or self._iterate.previous

    def _lasting(self) -> tuple[Path, Path]:
        return self._tasks.power, self._best.folder

    def _new_folder(self) -> Path:
        folder = self._folder / str(next(self._names))
        folder.mkdir()
        return folder

    def _renewed(self, scratch: Scratch) -> Scratch:
        return replace(scratch, folder=self._new_folder())

    def _keep_only(self, *needed: Path) -> None:
        for folder in set(self._folder.iterdir()) - set(needed):
            shutil.rmtree(folder)
