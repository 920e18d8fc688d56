"""What a command needs to know of a VTK file without reading its arrays."""

from pathlib import Path
from xml.parsers import expat

from .._errors import InputError

# A VTK file of ours names its arrays within its first so many bytes.
_HEAD_BYTES = 4096


def head_of(file: Path) -> bytes:
    with file.open("rb") as stream:
        return stream.read(_HEAD_BYTES)


def steps_of(series: Path) -> list[Path]:
    names: list[str] = []
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda _, attributes: names.append(attributes.get("file", ""))
    try:
        parser.Parse(series.read_bytes(), True)
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise InputError(f"{series} is a damaged series: {error}.") from error
    if not any(names):
        raise InputError(f"{series} lists no files.")
    return [series.parent / name for name in names if name]
