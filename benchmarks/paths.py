"""The jobs beside the headline ones, each against a job of our own."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from peers import power_law
from timing import THREADS, Job, Row, best_times, shown

import asperity as asp

# It waits for a line, so that several start together, and prints the seconds of one surface.
_SKEWED = """
import sys, time, asperity as asp
def make():
    asp.generate(asp.Grid({n}, {n}, 1, 1), asp.Exponential(0.04), ssk=-3, sku=15, seed=1,
                 threads={threads})
make()
print(flush=True)
sys.stdin.readline()
start = time.perf_counter()
for _ in range({calls}):
    make()
print((time.perf_counter() - start) / {calls})
"""
_SAVING_MEMORY = """
import re, asperity as asp
def status(key):
    return 1024 * int(re.search(key + r":\\s+(\\d+)", open("/proc/self/status").read())[1])
asp.generate(asp.Grid(8, 8), asp.PowerLaw(0.8)).save({path!r})
before = status("VmRSS")
asp.generate(asp.Grid({n}, {n}), asp.{texture!r}, seed=1, threads={threads}).save({path!r})
print(status("VmHWM") - before)
"""


def _job(grid: asp.Grid, texture: asp.Texture, **options: Any) -> Job:
    return lambda: asp.generate(grid, texture, seed=1, threads=THREADS, **options)


def _over(name: str, job: Job, base_name: str, base: Job, target: float, runs: int) -> Row:
    times = best_times({"job": job, "base": base}, runs)
    beside = f"{base_name}: {shown(times['base'])}"
    return Row(name, shown(times["job"]), beside, times["job"] / times["base"], target, True)


def _side_by_side(processes: int, n: int, threads: int | None, calls: int) -> float:
    command = [sys.executable, "-c", _SKEWED.format(n=n, threads=threads, calls=calls)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    running = [subprocess.Popen(command, **pipes) for _ in range(processes)]
    for process in running:
        process.stdout.readline()
    for process in running:
        print(file=process.stdin, flush=True)
    return max(float(process.communicate()[0]) for process in running)


def busy_machine(n: int, runs: int) -> Iterator[Row]:
    """Means, not best times: a stall is what is looked for."""

    def row(job: str, processes: int) -> Row:
        ours, alone = (_side_by_side(processes, n, threads, 2 * runs) for threads in (None, 1))
        return Row(job, shown(ours), f"`threads=1`: {shown(alone)}", ours / alone, 1.3, True)

    with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as other:
        try:
            beside_busy_core = row(f"(-3, 15) at {n}², while another process keeps a core busy", 1)
        finally:
            other.kill()
    yield beside_busy_core
    yield row("the same in two processes at once", 2)


def textures_and_shapes(n: int, runs: int) -> Iterator[Row]:
    surface = _job(asp.Grid(n, n), power_law(n))
    rotated = _job(asp.Grid(n, n), asp.Exponential(0.04 * n, 0.02 * n, 30))
    yield _over(f"a rotated `Exponential`, {n}²", rotated, "our power law", surface, 1.8, runs)
    profile = _job(asp.Grid(n * n), power_law(n))
    yield _over(f"a profile of {n}² points", profile, "our surface", surface, 2.5, runs)


def windows(n: int, runs: int) -> Iterator[Row]:
    for kind in asp.Exponential, asp.Gaussian:
        large, small = (_job(asp.Grid(m, m), kind(0.04 * m), periodic=False) for m in (2 * n, n))
        steps = large().report.iterations
        name = f"`periodic=False`, `{kind.__name__}`, {2 * n}², {steps} iterations"
        yield _over(name, large, f"{n}², {small().report.iterations} iterations", small, 5.5, runs)


def saving(n: int, runs: int) -> Iterator[Row]:
    make = _job(asp.Grid(n, n), power_law(n))
    with tempfile.TemporaryDirectory() as folder:
        vti, npy = Path(folder, "surface.vti"), Path(folder, "surface.npy")
        name = f"generating and saving a `.vti` with its report, {n}²"
        yield _over(name, lambda: make().save(vti), "a `.npy`", lambda: make().save(npy), 1.5, runs)
        script = _SAVING_MEMORY.format(n=n, texture=power_law(n), threads=THREADS, path=str(vti))
        peak = float(subprocess.check_output([sys.executable, "-c", script], text=True)) / 2**20
    size = 8 * n * n / 2**20
    yield Row(
        "its peak memory", f"{peak:.0f} MiB", f"the result: {size:.0f} MiB", peak / size, 1.5, True
    )
