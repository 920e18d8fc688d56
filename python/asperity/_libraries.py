"""The optional libraries, and how to get them."""

from importlib import import_module
from importlib.util import find_spec
from typing import Any

from ._errors import InputError

_REQUIREMENTS = {
    **dict.fromkeys(["ContactMechanics", "SurfaceTopography"], "'asperity[contact]'"),
    **dict.fromkeys(["zarr", "dask", "distributed", "cloudpickle"], "'asperity[cluster]'"),
    "tamaas": "tamaas",
}


def is_installed(name: str) -> bool:
    return find_spec(name) is not None


def library(name: str) -> Any:
    try:
        return import_module(name)
    except ImportError as error:
        requirement = _REQUIREMENTS[name.partition(".")[0]]
        raise InputError(f"This needs {name} ({error}): pip install {requirement}") from error
