"""The flags that prepare a scan, for every command that reads one."""

from dataclasses import dataclass
from typing import Annotated

from cyclopts import Parameter

from .._analysis._analyze import Settings, evaluate
from .._errors import InputError, warn_each
from .._field import count_missing
from .._surface import Surface
from ._arguments import parse_length, parse_ranges

_SWITCH_VALUES = {"true": 1, "yes": 1, "false": None, "no": None}


@Parameter(name="*", group="Preparing")
@dataclass(frozen=True, kw_only=True)
class Preparing:
    """A command takes these flags as `preparing: Preparing | None = None`."""

    crop: Annotated[
        str | None,
        Parameter(help="Keep this range of x, such as 0.5:4.5mm, or of x and y: 20:220,0:150."),
    ] = None
    level: Annotated[
        str | None,
        Parameter(
            help="Remove the least-squares plane. With a number, the polynomial of that order.",
            allow_leading_hyphen=True,
        ),
    ] = None
    rows: Annotated[bool, Parameter(help="Level, and remove each scan line's own offset.")] = False
    fill: Annotated[bool, Parameter(help="Fill the unmeasured points smoothly.")] = False
    textured: Annotated[bool, Parameter(help="Fill them with the surface's own texture.")] = False
    fill_seed: Annotated[int | None, Parameter(help="The seed of that texture. By default 0.")] = (
        None
    )
    short_cutoff: Annotated[
        str | None, Parameter(help="Remove waves shorter than this, such as 2.5um.")
    ] = None
    long_cutoff: Annotated[
        str | None, Parameter(help="Remove waves longer than this, such as 0.8mm.")
    ] = None
    cutoff: Annotated[
        str | None,
        Parameter(
            help="As an instrument: remove the form, filter at this cutoff, drop the filter's ends."
        ),
    ] = None
    robust: Annotated[bool, Parameter(help="Use the robust Gaussian filter, for plateaus.")] = False


def _order(level: str) -> int | None:
    if level.lower() in _SWITCH_VALUES:
        return _SWITCH_VALUES[level.lower()]
    try:
        return int(level)
    except ValueError:
        raise InputError(
            f"--level {level} is not an order: write a whole number, or --level alone for a plane."
        ) from None


def _in_words(length: float, surface: Surface) -> str:
    return f"{length:g} {surface.grid.unit or ''}".strip()


def cropped(surface: Surface, preparing: Preparing | None) -> Surface:
    """The surface after --crop alone."""
    if preparing is None or preparing.crop is None:
        return surface
    grid = surface.grid
    longest = max(grid.lx, grid.ly or 0)
    ranges = parse_ranges("--crop", preparing.crop)
    return surface.crop(*((a.to(grid.unit), min(b.to(grid.unit), longest)) for a, b in ranges))


def _levelled(surface: Surface, flags: Preparing, by_default: bool, steps: list[str]) -> Surface:
    order = None if flags.level is None else _order(flags.level)
    if flags.level is None and (flags.rows or (by_default and not surface.periodic)):
        order = 1
    if order is None and not flags.rows:
        if flags.level is None and by_default:
            steps.append("not levelled, since the scan is periodic")
        return surface
    rows = " and an offset for each row" if flags.rows else ""
    steps.append(f"levelled with a polynomial of degree {order or 0}{rows}")
    return surface.level(order or 0, rows=flags.rows)


def _filled(surface: Surface, flags: Preparing, steps: list[str]) -> Surface:
    if flags.fill_seed is not None and not flags.textured:
        raise InputError("--fill-seed chooses the texture of a fill: add --textured.")
    if not (flags.fill or flags.textured) or not (missing := count_missing(surface)):
        return surface
    steps.append(f"filled {missing} unmeasured points{' with texture' if flags.textured else ''}")
    return surface.fill(textured=flags.textured, seed=flags.fill_seed)


def _wavelength(flag: str, text: str | None, surface: Surface) -> float | None:
    return None if text is None else parse_length(flag, text).to(surface.grid.unit)


def _filtered(surface: Surface, flags: Preparing, steps: list[str]) -> Surface:
    short = _wavelength("--short-cutoff", flags.short_cutoff, surface)
    long = _wavelength("--long-cutoff", flags.long_cutoff, surface)
    if short is None and long is None:
        if flags.robust:
            raise InputError("--robust chooses the filter: give --cutoff or --long-cutoff too.")
        return surface
    if short is not None:
        robustly = "robustly " if flags.robust and long is None else ""
        steps.append(f"filtered {robustly}with a short cutoff of {_in_words(short, surface)}")
    if long is not None:
        robustly = "robustly " if flags.robust else ""
        steps.append(f"filtered {robustly}with a long cutoff of {_in_words(long, surface)}")
    return surface.filter(short_cutoff=short, long_cutoff=long, robust=flags.robust)


def prepare_for_evaluation(
    surface: Surface, preparing: Preparing | None, *, level_by_default: bool = False
) -> tuple[Surface, list[str], Settings]:
    """`prepare` up to --cutoff, which it returns as the settings of an analysis."""
    flags, steps = preparing or Preparing(), []
    if flags.cutoff is not None and flags.long_cutoff is not None:
        raise InputError("--cutoff and --long-cutoff set the same filter: give one of them.")
    if flags.crop is not None:
        surface = cropped(surface, flags)
        steps.append(f"cropped to {' x '.join(map(str, surface.z.shape[::-1]))} points")
    surface = _filled(_levelled(surface, flags, level_by_default, steps), flags, steps)
    if flags.cutoff is None:
        return _filtered(surface, flags, steps), steps, Settings()
    settings = Settings(
        cutoff=_wavelength("--cutoff", flags.cutoff, surface),
        short_cutoff=_wavelength("--short-cutoff", flags.short_cutoff, surface),
        robust=flags.robust,
    )
    return surface, steps, settings


def prepare(
    surface: Surface, preparing: Preparing | None, *, level_by_default: bool = False
) -> tuple[Surface, list[str]]:
    """The surface cropped, levelled, filled and filtered as asked, and those steps in words.

    `level_by_default` removes the plane of a scan that is not periodic without being asked.
    """
    surface, steps, settings = prepare_for_evaluation(
        surface, preparing, level_by_default=level_by_default
    )
    if settings.cutoff is None:
        return surface, steps
    evaluation = evaluate(surface, settings)
    warn_each(evaluation.warnings)
    return evaluation.roughness, [*steps, evaluation.steps]


def prepared(surface: Surface, preparing: Preparing | None) -> Surface:
    """`prepare` for a command that does not list its steps."""
    return prepare(surface, preparing)[0]
