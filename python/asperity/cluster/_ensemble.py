"""Many seeds of one recipe, or of each recipe of a sweep."""

import dataclasses
import itertools
import os
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from .._checks import integer
from .._compose import composed
from .._core import require_memory
from .._drawing import Drawing
from .._errors import InputError, warn_each
from .._features import Feature
from .._generator import Generator
from .._grid import Grid
from .._report import Report
from .._request import OPTIONS, Request
from .._road import Road
from .._surface import Surface
from .._textures import Formula, Texture
from ._workers import Progress, Workers, checked_progress, stop_if_cancelled, workers_for

if TYPE_CHECKING:
    from distributed import Client

# About what Dask keeps for a task.
_BYTES_PER_MEMBER = 4000
NO_SCATTER = (
    "The members of this ensemble share one exact series of heights, so Sa, Sp, Sv, Sk and the "
    'bearing curve do not scatter from seed to seed. With heights="moments" (--heights moments), '
    "only the mean, Sq, Ssk and Sku are fixed."
)

# The one plan of each thread of this process, by run and thread, with the point that it is for.
_plans: dict[tuple[str, int], tuple[int, Generator]] = {}


class Member(NamedTuple):
    point: int
    seed: int


def _plan(request: Request) -> Generator:
    return Generator(request.grid, request.texture, **request.options(), progress=stop_if_cancelled)


def _plan_for(run: str, points: Sequence[Request], point: int) -> Generator:
    key = run, threading.get_ident()
    if key not in _plans or _plans[key][0] != point:
        _plans.pop(key, None)
        _plans[key] = point, _plan(points[point])
    return _plans[key][1]


def _forget_plans(run: str) -> None:
    for key in list(_plans):
        if key[0] == run:
            _plans.pop(key, None)


def _places_one_series(report: Report, periodic: bool) -> bool:
    """Whether every seed gives the same heights, in other places."""
    by_rank = report.method in ("refined", "hybrid") or not periodic
    return by_rank and report.asked.ssk is not None and report.heights != "moments"


def _make(
    run: str,
    points: Sequence[Request],
    count: int,
    measure: Callable[[Member, Surface], Any],
    member: Member,
) -> tuple[Any, tuple[str, ...], bool]:
    surface = _plan_for(run, points, member.point)(member.seed)
    surface = composed(surface, points[member.point], member.seed)
    report = surface.report
    assert report is not None
    if lacks_scatter := count > 1 and _places_one_series(report, surface.periodic):
        report._further_notes += (NO_SCATTER,)
    return measure(member, surface), report.warnings, lacks_scatter


def members_of(points: int, count: int, seed: int) -> list[Member]:
    count = integer("count", count, 1)
    seed = integer("seed", seed, 0, 2**64 - count)
    require_memory(float(_BYTES_PER_MEMBER * points * count), f"An ensemble with count={count}")
    return [Member(point, seed + i) for point in range(points) for i in range(count)]


def run_members(
    workers: Workers,
    points: Sequence[Request],
    count: int,
    members: Sequence[Member],
    measure: Callable[[Member, Surface], Any],
    done: Callable[[Member, Any], object],
) -> list[str]:
    """Call `done(member, measure(member, surface))` on this thread, as the members finish.

    `members` are those still to make of `count` for each point. Returns the ensemble's notes.
    """
    # A mistake late in a sweep must not wait for all the members before it.
    for point in sorted({member.point for member in members})[1:]:
        _plan(points[point])

    notes = set()

    def receive(index: int, result: tuple[Any, tuple[str, ...], bool]) -> None:
        value, warnings, lacks_scatter = result
        done(members[index], value)
        warn_each(warnings if workers.is_remote else ())
        if lacks_scatter:
            notes.add(NO_SCATTER)

    run = os.urandom(8).hex()
    try:
        workers.each(partial(_make, run, points, count, measure), members, receive)
    finally:
        workers.in_every_process(partial(_forget_plans, run))
    return list(notes)


def _swept(
    base: Request, features: Iterable[Feature], sweep: Mapping[str, Iterable[Any]]
) -> list[Request]:
    if not isinstance(sweep, Mapping):
        raise InputError(f"sweep={sweep!r} is not usable: give a dict of names and their values.")
    texture, heights = base.texture, base.heights
    of_texture = (
        [f.name for f in dataclasses.fields(texture)] if isinstance(texture, Formula | Road) else []
    )
    of_heights = (
        [f.name for f in dataclasses.fields(heights)] if isinstance(heights, Drawing) else []
    )
    known = (*of_texture, *of_heights, *OPTIONS, "features")
    axes = []
    for name, values in sweep.items():
        if name not in known:
            raise InputError(f"sweep cannot vary {name!r}: give one of {', '.join(known)}.")
        is_list = isinstance(values, Iterable) and not isinstance(values, str)
        axes.append([(name, value) for value in values] if is_list else [])
        if not axes[-1]:
            raise InputError(f"sweep[{name!r}]={values!r} is not usable: give a list of values.")
    points = []
    for changes in map(dict, itertools.product(*axes)):
        arguments = {name: changes.pop(name) for name in of_texture if name in changes}
        if isinstance(base.texture, Formula | Road):
            texture = dataclasses.replace(base.texture, **arguments)
        if arguments := {name: changes.pop(name) for name in of_heights if name in changes}:
            changes["heights"] = dataclasses.replace(base.heights, **arguments)
        layers = changes.pop("features", features)
        points.append(dataclasses.replace(base, texture=texture, **changes).with_features(layers))
    return points


def _of_surface(measure: Callable[[Surface], Any], _: Member, surface: Surface) -> Any:
    return measure(surface)


def ensemble(
    grid: Grid,
    texture: Texture,
    count: int,
    *,
    measure: Callable[[Surface], Any] | None = None,
    seed: int = 0,
    client: "Client | None" = None,
    sweep: Mapping[str, Iterable[Any]] | None = None,
    features: Sequence[Feature] = (),
    threads: int | None = None,
    progress: Progress | None = None,
    **options: Any,
) -> list[Any]:
    """Return `measure(member)` for `count` surfaces, in order.

    Member i has the very bits of `generate(grid, texture, seed=seed + i, **options)`.

    Args:
        grid: The points.
        texture: The autocorrelation or spectrum.
        count: The number of seeds.
        measure: Called on each `Surface` where it was made, from several threads at once. Only
            its result travels back. By default `analyze`.
        seed: That of member 0.
        client: The cluster to work on. By default this machine.
        sweep: Lists of values for options, for `features`, or for arguments of the texture or of
            a drawing's heights, by name. Every combination gets the same `count` seeds. The results
            follow each other in the order of `itertools.product`, with the seed varying fastest.
        features: `compose` cuts these into each member, with the member's seed. A `BearingCurve`
            or `TwoProcess` is then imposed last, and the other options describe the ground.
        threads: On this machine, the threads in all. On a cluster, those of each member: 1.
        progress: Called with the fraction done. It may raise to cancel.
        **options: Those of `generate`.

    Warns:
        UserWarning: Where the members share one series of heights, which then do not scatter.
    """
    if measure is None:
        from .._analysis import analyze

        measure = analyze
    if not callable(measure):
        raise InputError(f"measure={measure!r} is not usable: give a function of a Surface.")
    for name in options.keys() - OPTIONS:
        raise InputError(f"{name} is not an option of generate, which has {', '.join(OPTIONS)}.")
    advance = checked_progress(progress)
    points = _swept(Request(grid, texture, **options), features, {} if sweep is None else sweep)
    members = members_of(len(points), count, seed)
    results: dict[Member, Any] = {}

    def done(member: Member, result: Any) -> None:
        results[member] = result
        advance(len(results) / len(members))

    workers, task = workers_for(client, threads), partial(_of_surface, measure)
    warn_each(run_members(workers, points, count, members, task, done), UserWarning)
    return [results[member] for member in members]
