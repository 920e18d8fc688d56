"""Where tasks run: Dask's threads on this machine, or the workers of a client."""

import pickle
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from .._checks import Progress as Progress
from .._checks import optional_integer, optional_progress
from .._core import blocks
from .._errors import AsperityError, InputError, warn
from .._libraries import library

if TYPE_CHECKING:
    from distributed import Client

Item = TypeVar("Item")
Result = TypeVar("Result")
Task = Callable[[Item], Result]
Done = Callable[[int, Result], object]

_this_thread = threading.local()


def stop_if_cancelled(_: float) -> None:
    """A `progress` for long tasks, since Ctrl-C reaches only the main thread."""
    cancelled: threading.Event | None = getattr(_this_thread, "cancelled", None)
    if cancelled is not None and cancelled.is_set():
        raise CancelledError


def checked_progress(progress: Progress | None) -> Progress:
    return optional_progress(progress) or (lambda _: None)


class Workers(ABC):
    """A task may run twice, as when its worker dies, so it must leave its inputs as they were."""

    is_remote: bool

    @abstractmethod
    def each(self, task: Task[Item, Result], items: Sequence[Item], done: Done[Result]) -> None:
        """Call `done(index, task(items[index]))` on this thread, as the results come."""

    @abstractmethod
    def tasks_per_process(self) -> int: ...

    @abstractmethod
    def in_every_process(self, function: Callable[[], object]) -> None: ...

    def map(
        self, task: Task[Item, Result], items: Sequence[Item], progress: Progress | None = None
    ) -> list[Result]:
        results: dict[int, Result] = {}

        def done(index: int, result: Result) -> None:
            results[index] = result
            if progress is not None:
                progress(len(results) / len(items))

        self.each(task, items, done)
        return [results[index] for index in range(len(items))]

    def require_shared(self, folder: Path) -> None:
        if self.is_remote and not self.map(Path.is_dir, [folder])[0]:
            raise InputError(f"The workers cannot see {folder}: write to a shared file system.")


class LocalWorkers(Workers):
    is_remote = False

    def __init__(self, threads: int) -> None:
        self._dask = library("dask.threaded")
        self.threads = threads

    def each(self, task: Task[Item, Result], items: Sequence[Item], done: Done[Result]) -> None:
        side_by_side = max(1, min(self.threads, len(items)))
        cancelled = threading.Event()

        def run(item: Item) -> Result:
            _this_thread.cancelled = cancelled
            return blocks.with_threads(self.threads // side_by_side, partial(task, item))

        # Dask starts tasks that depend on nothing in the reverse order of their names.
        names = {f"asperity-{len(items) - index:020}": index for index in range(len(items))}
        graph = {name: (partial(run, items[index]),) for name, index in names.items()}
        after = [(None, None, None, lambda name, result, *_: done(names[name], result), None)]
        # A pool of its own, so that no task is still writing once this has returned or raised.
        with ThreadPoolExecutor(side_by_side, "asperity") as pool:
            try:
                self._dask.get(graph, list(names), pool=pool, callbacks=after)
            finally:
                cancelled.set()

    def tasks_per_process(self) -> int:
        return self.threads

    def in_every_process(self, function: Callable[[], object]) -> None:
        function()


def _run_pickled(item: object, task: bytes, threads: int) -> object:
    return blocks.with_threads(threads, partial(pickle.loads(task), item))


class ClientWorkers(Workers):
    is_remote = True

    def __init__(self, client: "Client", threads: int) -> None:
        self._distributed = library("distributed")
        if not isinstance(client, self._distributed.Client) or client.asynchronous:
            raise InputError(
                f"client={client!r} is not usable: give a blocking distributed.Client."
            )
        if client.status != "running":
            raise InputError(f"client is {client.status}: give one that is running.")
        self._client: Any = client
        self._threads = threads
        if not self._client.nthreads():
            warn("The cluster has no workers yet: waiting for one.", UserWarning)

    def each(self, task: Task[Item, Result], items: Sequence[Item], done: Done[Result]) -> None:
        try:
            pickled = library("cloudpickle").dumps(task)
        except (pickle.PicklingError, TypeError, AttributeError, RuntimeError) as error:
            raise InputError(
                f"The texture, heights or measure cannot be sent to the workers: {error}."
            ) from error
        # The result of a task, unlike scattered data, is made again when its worker dies.
        shared = self._client.submit(bytes, pickled, pure=False)
        futures = self._client.map(
            _run_pickled, items, task=shared, threads=self._threads, pure=False
        )
        indices = {future.key: index for index, future in enumerate(futures)}
        try:
            for future in self._distributed.as_completed(futures, loop=self._client.loop):
                done(indices[future.key], future.result())
                future.release()
        except (self._distributed.KilledWorker, CancelledError) as error:
            raise AsperityError(f"The cluster did not finish the work: {error}") from error
        finally:
            if self._client.status == "running":
                self._client.cancel([shared, *futures])

    def tasks_per_process(self) -> int:
        return int(max(self._client.nthreads().values(), default=1))

    def in_every_process(self, function: Callable[[], object]) -> None:
        if self._client.status == "running":
            self._client.run(function, on_error="ignore")


def workers_for(client: "Client | None", threads: int | None = None) -> Workers:
    """`threads` are shared by all tasks here. On a cluster they are each task's, by default one."""
    threads = optional_integer("threads", threads, 1)
    available = blocks.thread_count(threads)
    if client is None:
        return LocalWorkers(available)
    return ClientWorkers(client, threads or 1)
