"""All the ISO parameters of a surface or profile at once."""

from dataclasses import dataclass, fields
from typing import Generic

import numpy as np
from numpy.typing import ArrayLike

from .._checks import flag, number, optional_integer, optional_number
from .._core import analysis, prepare
from .._errors import InputError, warn_each
from .._field import as_surface, field_of
from .._height_map import HeightMap
from .._prepare import AnyMap, like
from ._options import SlopeName, StandardName, choose
from ._parameters import ProfileParameters, SurfaceParameters

_STANDARDS = {"21920": analysis.Standard.iso21920, "4287": analysis.Standard.iso4287}
# The core names a profile's parameters after their areal counterparts, where they have one.
_COUNTERPARTS = {"rpt": "sp", "rvt": "sv", "rt": "sz"}
# The ends hold the highest peak or deepest pit by chance too, but seldom by this much.
_ENDS_DOMINATE = 1.25


@dataclass(frozen=True)
class Settings:
    """The arguments of `analyze`. Only the command line sets `short_cutoff`."""

    threshold: float = 0.2
    slope: SlopeName | None = None
    cutoff: float | None = None
    short_cutoff: float | None = None
    robust: bool = False
    sections: int | None = None
    standard: StandardName | None = None

    def _to_core(self, unit: str | None) -> analysis.Options:
        standard = _STANDARDS.get("21920" if self.standard is None else str(self.standard))
        if standard is None:
            raise InputError(f"standard={self.standard!r} is not known: use '21920' or '4287'.")
        return analysis.Options(
            number("threshold", self.threshold),
            None if self.slope is None else choose("slope", self.slope, analysis.Slope),
            optional_number("cutoff", self.cutoff),
            optional_number("short_cutoff", self.short_cutoff),
            flag("robust", self.robust),
            optional_integer("sections", self.sections, 1),
            standard,
            unit or "",
        )


@dataclass(frozen=True)
class Evaluation(Generic[AnyMap]):
    """What an instrument makes of a surface. `roughness` starts at column `first`."""

    primary: AnyMap
    roughness: AnyMap
    first: int
    sections: int
    steps: str = ""
    warnings: tuple[str, ...] = ()


def evaluate(surface: AnyMap, settings: Settings) -> Evaluation[AnyMap]:
    """For settings that have a cutoff."""
    options = settings._to_core(surface.grid.unit)
    primary, filtered, first, sections, steps = prepare.evaluate(*field_of(surface), options)
    z, periodic, warnings = filtered
    roughness = like(surface, (z, periodic, []))
    return Evaluation(like(surface, primary), roughness, first, sections, steps, tuple(warnings))


def _notes_on_ends(surface: HeightMap, total: float) -> list[str]:
    """Where the ends of an earlier `filter` set the total height."""
    grid, cutoff = surface.grid, surface._cutoff_steps * surface.grid.dx
    margins = [round(cutoff / 2 / step) for step in (grid.dy, grid.dx) if step is not None]
    inner = surface.z[
        tuple(slice(m, max(n - m, 0)) for m, n in zip(margins, grid.shape, strict=True))
    ]
    if cutoff == 0 or inner.size < 2:
        return []
    within = float(np.fmax.reduce(inner, axis=None) - np.fmin.reduce(inner, axis=None))
    if not total > _ENDS_DOMINATE * within:
        return []
    symbol = "Rt" if grid.ny is None else "Sz"
    return [
        f"The filter's ends dominate: without half a cutoff at each, {symbol} "
        f"is {within:.3g} and not {total:.3g}. Give analyze cutoff={cutoff:g} in place of the "
        "filter (--cutoff on the command line), which drops them."
    ]


def measure(
    surface: HeightMap, settings: Settings | None = None
) -> SurfaceParameters | ProfileParameters:
    """`analyze` without raising its warnings, which it adds to the notes."""
    settings = settings or Settings()
    options = settings._to_core(surface.grid.unit)
    values, words, notes, warnings = analysis.analyze(*field_of(surface), options)
    if settings.cutoff is None:
        notes += _notes_on_ends(surface, values["sz"])
    kind = ProfileParameters if surface.grid.ny is None else SurfaceParameters
    names = [entry.name for entry in fields(kind) if entry.metadata]
    return kind(
        unit=surface.grid.unit,
        notes=(*warnings, *notes),
        settings=words,
        _warnings=tuple(warnings),
        _as_instrument=(settings.cutoff, settings.sections, settings.standard) != (None,) * 3,
        **{
            name: values[name if name in values else _COUNTERPARTS.get(name, "s" + name[1:])]
            for name in names
        },
    )


def analyze(
    surface: HeightMap | ArrayLike,
    *,
    threshold: float = 0.2,
    slope: SlopeName | None = None,
    cutoff: float | None = None,
    robust: bool = False,
    sections: int | None = None,
    standard: StandardName | None = None,
) -> SurfaceParameters | ProfileParameters:
    """The parameters of ISO 25178-2 for a surface, or of ISO 21920-2 for a profile.

    Without `cutoff`, nothing is levelled or filtered. Unmeasured points are left out of every
    parameter. Read the result's `notes`: they say where a tilt or a filter's ends dominate.

    Args:
        surface: A surface or profile, or plain heights with a step of 1 that are not periodic.
        threshold: The autocorrelation at which Sal and Str are read.
        slope: The derivative of Sdq, m2 and m4. By default "spectral" on a periodic surface and
            "forward" on any other.
        cutoff: λc, in the grid's unit. Evaluates as an instrument does: removes the form, filters
            at λs and λc, drops the filter's ends, and divides a profile into sections of λc.
        robust: Uses the robust Gaussian filter at λc, whose mean line valleys do not pull.
        sections: The number of sections of a profile. By default as many as fit with `cutoff`,
            and one without. Given alone, it is for a profile that is filtered already.
        standard: "4287" takes Rq, Rsk, Rku, RSm and Rc in each section, as older instruments do.
            By default "21920".

    Warns:
        AccuracyWarning: For a cutoff that is too long for the surface, or too short for its step.
    """
    settings = Settings(threshold, slope, cutoff, None, robust, sections, standard)
    parameters = measure(as_surface(surface), settings)
    warn_each(parameters._warnings)
    return parameters
