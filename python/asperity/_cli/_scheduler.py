"""The flag --scheduler."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from .._errors import InputError
from .._libraries import library

if TYPE_CHECKING:
    from distributed import Client


@contextmanager
def client_at(address: str | None) -> Iterator["Client | None"]:
    if address is None:
        yield None
        return
    distributed = library("distributed")
    try:
        if not address.strip():
            raise ValueError("it is empty")
        # The wait is Dask's setting distributed.comm.timeouts.connect.
        client = distributed.Client(address, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(
            f"--scheduler {address!r} was not reached ({error}): give the address of a running "
            "Dask scheduler, such as tcp://node1:8786."
        ) from error
    with client:
        yield client
