"""`compose`, which cuts features into a surface."""

import copy
import math
from dataclasses import asdict
from typing import Any

from numpy.typing import ArrayLike

from ._checks import checked_seed, optional_integer
from ._core import features
from ._errors import InputError, warn_each
from ._features import Feature
from ._field import as_surface, field_of
from ._height_map import HeightMap
from ._kernels import moments
from ._report import build_report
from ._request import Heights, Request, composition_recipe, core_heights
from ._surface import Surface


def _core_layer(layer: object, ground: HeightMap) -> features.Layer:
    if isinstance(layer, Feature):
        return layer._to_core()
    if not isinstance(layer, HeightMap):
        raise InputError(
            f"A layer of type {type(layer).__name__} is not usable: give Dimples, Scratches or "
            "Turning from asperity.features, or a Surface, each as an argument of its own."
        )
    if ground.grid.unit and layer.grid.unit not in (None, ground.grid.unit):
        layer = layer.to(ground.grid.unit)
    return features.surface(*field_of(layer))


def _recipe_of(ground: HeightMap) -> dict[str, Any]:
    """The ground's own, unless its heights have been changed since."""
    report = ground.report
    if report is not None and "texture" in report.recipe:
        # What was achieved may not be measured yet, which would take as long as generating.
        mean, sq = report.asked[:2] if report.asked.sq else report.achieved[:2]
        found = moments(ground.z)
        if sq and math.hypot(found[0] - (mean or 0), found[1] - sq) < 1e-4 * sq:
            return copy.deepcopy(report.recipe)
    return {"grid": asdict(ground.grid)}


def compose(
    ground: HeightMap | ArrayLike,
    *layers: Feature | HeightMap,
    heights: Heights | None = None,
    seed: int | None = None,
    threads: int | None = None,
) -> Surface:
    """Return the ground with the layers applied in order, and its report.

    Args:
        ground: A generated or measured surface or profile. Features wrap at the edges of a periodic
            one. Points that are not measured stay so.
        *layers: Features, whose relief is added to the heights. Or surfaces on the same grid: the
            lower of the two is kept.
        heights: A `BearingCurve`, a `TwoProcess`, measured heights, or an object with a `ppf`. They
            are imposed last, by rank, which moves no contour, and they keep their own scale.
        seed: It places random features, at the same places on any grid of the same size. By
            default one is drawn, and reported.
        threads: By default all, or OMP_NUM_THREADS. The result does not depend on it.

    Warns:
        AccuracyWarning: Where a coverage is missed by more than 2% of it, or a feature is narrower
            than two steps. The report's notes say how a lattice was adjusted to close.
    """
    ground, seed = as_surface(ground), checked_seed(seed)
    z, periodic, outcome = features.compose(
        *field_of(ground),
        [_core_layer(layer, ground) for layer in layers],
        None if heights is None else core_heights(heights),
        seed,
        optional_integer("threads", threads, 1),
    )
    recipe = _recipe_of(ground)
    recipe["compose"] = [*recipe.get("compose", ()), composition_recipe(layers, heights, seed)]
    surface = Surface(z.astype(ground.z.dtype, copy=False), ground.grid, periodic)
    surface.report = report = build_report(outcome, seed, recipe)
    if ground.report is not None:
        report.warnings = (*ground.report.warnings, *report.warnings)
        report.converged &= ground.report.converged
    warn_each(outcome.warnings)
    return surface


def composed(ground: Surface, request: Request, seed: int, threads: int | None = None) -> Surface:
    """The ground that a request gave for this seed, with the request's features."""
    for step in request.compositions:
        ground = compose(
            ground, *step.layers, heights=step.heights, seed=step.seed(seed), threads=threads
        )
    return ground
