"""Life inside other programs: signals, forks, threads, long runs and start-up."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import asperity as asp


def run(script):
    result = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, timeout=120
    )
    assert result.returncode == 0, result.stderr
    return result.stdout.strip()


def test_ctrl_c_ends_a_call_that_would_go_on_for_long():
    # `append` is no Python function, so only the core's own check can notice the signal.
    script = """
import signal, threading, time, asperity as asp
signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job inherits SIG_IGN.
seen = []
def interrupt():
    while not seen:
        time.sleep(0.001)
    signal.raise_signal(signal.SIGINT)
threading.Thread(target=interrupt).start()
try:
    asp.generate(asp.Grid(2048, 2048), asp.Exponential(40), ssk=-4.45, sku=29.01, seed=1,
                 progress=seen.append)
except KeyboardInterrupt:
    print(len(seen))
"""
    assert 1 <= int(run(script)) < 10


@pytest.mark.skipif(sys.platform != "linux", reason="forks")
def test_a_forked_child_works_after_a_parallel_call():
    script = """
import multiprocessing, asperity as asp
def corner(seed):
    return asp.generate(asp.Grid(512, 512), asp.PowerLaw(0.8), seed=seed, threads=2).z[0, 0]
expected = [corner(1), corner(2)]
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(corner, [1, 2]) == expected)
"""
    assert run(script) == "True"


def test_threads_share_a_generator_safely():
    generator = asp.Generator(asp.Grid(192, 160), asp.Exponential(5), ssk=-1, sku=5)
    expected = [generator(seed).z for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        for surface, z in zip(pool.map(generator, range(8)), expected, strict=True):
            assert (surface.z == z).all()


def test_calls_from_two_threads_are_under_way_together():
    both_inside = threading.Barrier(2, timeout=60)

    def call(seed):
        met = []

        def meet(_):
            met.append(met or both_inside.wait() + 1)

        asp.generate(asp.Grid(64, 64), asp.Exponential(4), sku=6, seed=seed, progress=meet)
        return met[0]

    with ThreadPoolExecutor(2) as pool:
        assert sorted(pool.map(call, [1, 2])) == [1, 2]


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_thousand_calls_leak_no_memory():
    script = """
import asperity as asp
def resident():
    return 4096 * int(open("/proc/self/statm").read().split()[1])
def calls(count):
    for seed in range(count):
        options = {"ssk": -1, "sku": 5, "tolerance": 0.01} if seed % 2 else {}
        texture = asp.Spectrum(lambda q: 1 / (1 + q * q)) if seed % 3 else asp.Exponential(3)
        asp.generate(asp.Grid(64, 64), texture, seed=seed, threads=1, **options).report.acf_error
calls(100)
before = resident()
calls(1000)
print(resident() - before)
"""
    assert int(run(script)) < 1000 * 1024  # One surface is 32 KiB.


@pytest.mark.parametrize("arguments", [["--help"], ["generate", "--help"], ["analyze", "--help"]])
def test_help_loads_no_heavy_library(arguments):
    script = f"""
import sys
from asperity._cli import main
main({arguments})
print(sorted({{"vtk", "vtkmodules", "matplotlib", "scipy", "dask", "zarr"}} & set(sys.modules)))
"""
    assert run(script).endswith("[]")


def test_saving_a_vti_does_not_load_vtk(tmp_path):
    script = f"""
import sys
import asperity as asp
asp.generate(asp.Grid(8, 8), asp.PowerLaw(0.8)).save({str(tmp_path / "a.vti")!r})
print("vtkmodules" in sys.modules)
"""
    assert run(script) == "False"


def test_every_public_name_exists():
    assert all(hasattr(asp, name) for name in asp.__all__)
