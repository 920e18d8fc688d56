"""The Zarr store: an array of heights whose attributes hold the record (docs/beyond-memory.md)."""

import json
import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .._checks import Floats
from .._core import require_memory
from .._errors import InputError
from .._grid import Grid
from .._libraries import library
from ._metadata import METADATA_NAME, Metadata, decode, encode

_HEADER = "zarr.json"
_CHUNKS = "c"
# Those that only rearrange, compress or check bytes. Others, such as pickle, can run code.
_CODECS = ("bytes", "transpose", "zstd", "gzip", "blosc", "crc32c", "sharding_indexed")


def create_array(path: Path, grid: Grid, dtype: str, chunks: tuple[int, ...]) -> None:
    # Rough heights hardly compress. A chunk that is lost reads as NaN, never as a height.
    library("zarr").create_array(
        path,
        shape=grid.shape,
        dtype=dtype,
        chunks=chunks,
        compressors=None,
        fill_value=math.nan,
        dimension_names=("y", "x")[-len(chunks) :],
        zarr_format=3,
    )


def _header(path: Path) -> Any:
    try:
        return json.loads((path / _HEADER).read_bytes())
    except (OSError, ValueError, RecursionError):
        return None


def _codec_names(codecs: Any) -> Iterator[object]:
    for codec in codecs:
        yield codec["name"]
        for key in ("codecs", "index_codecs"):  # A shard has its own.
            yield from _codec_names(codec.get("configuration", {}).get(key, ()))


def _require_plain(path: Path) -> None:
    """zarr believes the header about the format and the codecs, whatever it is asked to open."""
    header = _header(path)
    try:
        version = header["zarr_format"]
        names = list(_codec_names(header["codecs"])) if version == 3 else []
    except (KeyError, TypeError, AttributeError, RecursionError) as error:
        raise InputError(f"{path} has a damaged header: {error!r}.") from error
    if version != 3:
        raise InputError(f"{path} names Zarr format {version!r:.20}, and only format 3 is opened.")
    if unknown := [name for name in names if name not in _CODECS]:
        raise InputError(
            f"{path} names the codec {unknown[0]!r:.40}, which is never run. Those that are: "
            f"{', '.join(_CODECS)}."
        )


def open_array(path: Path, mode: str = "r") -> Any:
    _require_plain(path)
    return library("zarr").open_array(path, mode=mode, zarr_format=3)


def write_record(path: Path, metadata: Metadata) -> None:
    """The last step, which makes an array a store."""
    open_array(path, "r+").attrs[METADATA_NAME] = json.loads(encode(metadata))


def _record(path: Path) -> object:
    try:
        return _header(path)["attributes"][METADATA_NAME]
    except (KeyError, TypeError):
        return None


def holds_only_a_store(folder: Path) -> bool:
    names = {entry.name for entry in folder.iterdir()}
    return names <= {_HEADER, _CHUNKS} and _record(folder) is not None


class Store(NamedTuple):
    path: Path
    metadata: Metadata
    array: Any
    record: str

    def read(self, part: tuple[slice, ...]) -> Floats:
        try:
            z: Floats = self.array[part]
        except (ValueError, RuntimeError) as error:
            raise InputError(f"{self.path} has a damaged chunk: {error}.") from error
        if np.isnan(z.min()):
            raise InputError(f"{self.path} has lost some of its chunks: generate or copy it again.")
        return z


def open_store(path: Path) -> Store:
    if not path.is_dir():
        raise InputError(f"{path} is no folder: give a Zarr store that was generated to its end.")
    record = _record(path)
    if record is None:
        raise InputError(
            f"{path} is not a finished store of asperity's: generate it again, or open another "
            "program's array with zarr and pass it to asperity.Surface."
        )
    text = json.dumps(record)
    metadata = decode(text, path)
    library("zarr")
    try:
        array = open_array(path)
        if array.shape != metadata.grid.shape or array.dtype.kind != "f" or 0 in array.chunks:
            raise ValueError(f"it has {array.dtype} of shape {array.shape} on {metadata.grid}")
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, ArithmeticError) as error:
        raise InputError(f"{path} has a damaged header: {error}.") from error
    require_memory(8.0 * math.prod(array.chunks), f"{path}, for a chunk of shape {array.chunks},")
    return Store(path, metadata, array, text)
