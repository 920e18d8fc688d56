"""asperity ensemble"""

from collections.abc import Sequence
from pathlib import Path

from .._checks import integer
from .._formats._csv_table import Row
from ..cluster._study import Study
from ..cluster._workers import workers_for
from ._arguments import Json, refuse_to_overwrite
from ._flags import Flags
from ._output import progress_bar, say, show, show_json, show_table
from ._scheduler import client_at
from ._sweep import swept


def _show_summary(summary: list[Row], labels: Sequence[dict[str, str]]) -> None:
    columns = ["parameter", "mean", "std", "min", "max"]
    for point, label in enumerate(labels):
        show(" ".join(f"{name}={value}" for name, value in label.items()))
        rows = [[row[name] for name in columns] for row in summary if row["point"] == point]
        show_table([columns, *rows])


def ensemble(
    output: Path,
    /,
    *,
    count: int,
    sweep: list[str] | None = None,
    surfaces: bool = False,
    scheduler: str | None = None,
    flags: Flags | None = None,
    json: Json = False,
) -> None:
    """Make and measure many surfaces, here or on a cluster.

    Member i has the seed --seed + i. The same command takes up a run that was stopped, and a
    greater --count extends one.

    Args:
        output: NAME.csv, which gets a row for each member. NAME_summary.csv gets the mean and
            the spread.
        count: The number of seeds.
        sweep: Several values of a flag, as hurst=0.5,0.8. Each combination gets the same seeds.
        surfaces: Also write each member, with NAME.pvd for ParaView.
        scheduler: The address of a Dask scheduler to work on.
    """
    flags, count = flags or Flags(), integer("--count", count, 1)
    labels, sweep_flags = zip(*swept(flags, sweep or []), strict=True)
    points, seeds = zip(*(each.request() for each in sweep_flags), strict=True)
    study = Study(output, points, labels, count, seeds[0], surfaces)
    for source in {source for each in sweep_flags for source in each.inputs()}:
        refuse_to_overwrite(source, *study.outputs)
    total, missing = len(study.members), study.missing()
    if len(missing) < total:
        say(f"{output} has {total - len(missing)} of {total} members already.")
    with client_at(scheduler) as client, progress_bar("Generating") as progress:
        summary, notes = study.finish(workers_for(client, flags.threads), missing, progress)
    if json:
        result = {"output": str(output), "seed": study.seed, "members": total}
        show_json(result | {"made": len(missing), "summary": summary, "notes": notes})
        return
    show(f"{output}: {total} members, seeds {study.seed} to {study.seed + count - 1}")
    _show_summary(summary, labels)
    for note in notes:
        show(f"note: {note}")
