"""The jobs that other libraries do too. Each error is measured by NumPy, on the result."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pywt
import rfgen
import scipy.fft
import scipy.stats
import tamaas
from numpy.typing import NDArray
from SurfaceTopography.Generation import fourier_synthesis
from timing import THREADS, Job, Row, best_times, shown

import asperity as asp

Array = NDArray[Any]
HURST = 0.8
ROLLOFF_MODE = 8


def mode_radius(n: int) -> Array:
    return np.hypot(np.fft.rfftfreq(n, 1 / n), np.fft.fftfreq(n, 1 / n)[:, None])


def acf_of_power(power: Array) -> Array:
    power[0, 0] = 0
    acf = scipy.fft.irfft2(power)
    return acf / acf[0, 0]


def acf_of(z: Array) -> Array:
    return acf_of_power(np.abs(scipy.fft.rfft2(z)) ** 2)


def power_law(n: int) -> asp.PowerLaw:
    """Every mode up to Nyquist's has power, so no work can be skipped."""
    return asp.PowerLaw(HURST, rolloff=n / ROLLOFF_MODE, short_cutoff=2.0)


def _tamaas_surface(n: int) -> Array:
    generator = tamaas.SurfaceGeneratorRandomPhase2D([n, n])
    spectrum = tamaas.Isopowerlaw2D()
    spectrum.q0, spectrum.q1, spectrum.q2, spectrum.hurst = 1, ROLLOFF_MODE, n // 2, HURST
    generator.spectrum = spectrum
    generator.random_seed = 1
    return np.asarray(generator.buildSurface())


def gaussian(n: int, runs: int) -> Iterator[Row]:
    grid, rng = asp.Grid(n, n), np.random.default_rng(1)

    def with_rfgen(noise: bool) -> Array:
        return rfgen.selfaffine_field(2, n, HURST, ROLLOFF_MODE / n, 0.5, True, noise, rng)

    jobs: dict[str, Job] = {
        "asperity": lambda: asp.generate(grid, power_law(n), seed=1, threads=THREADS).z,
        "rfgen, exact spectrum": lambda: with_rfgen(False),
        "rfgen, filtered noise": lambda: with_rfgen(True),
        "Tamaas": lambda: _tamaas_surface(n),
        "SurfaceTopography": lambda: fourier_synthesis(
            (n, n),
            (n, n),
            HURST,
            rms_height=1,
            short_cutoff=2,
            long_cutoff=n / ROLLOFF_MODE,
            amplitude_distribution=lambda size: np.ones(size),
        ).heights(),
    }
    k = mode_radius(n)
    target = acf_of_power(np.maximum(k, ROLLOFF_MODE) ** (-2 - 2 * HURST) * (k <= n / 2))
    errors = {name: np.abs(acf_of(job()) - target).max() for name, job in jobs.items()}
    times = best_times(jobs, runs)
    ours = times.pop("asperity")
    for name in sorted(times, key=times.__getitem__):
        yield Row(
            f"Gaussian power law, {n}²",
            shown(ours, errors["asperity"]),
            f"{name}: {shown(times[name], errors[name])}",
            times[name] / ours,
            11 if n == 2048 else 6,
        )


def reused(n: int, runs: int) -> Iterator[Row]:
    generator = asp.Generator(asp.Grid(n, n), power_law(n), threads=THREADS)
    spectrum = scipy.fft.rfft2(generator(1).z)
    times = best_times(
        {"ours": lambda: generator(2), "fft": lambda: scipy.fft.irfft2(spectrum)}, runs
    )
    yield Row(
        f"the same from a reused `Generator`, {n}² (time over the peer's)",
        shown(times["ours"]),
        f"SciPy's bare `irfft2`: {shown(times['fft'])}",
        times["ours"] / times["fft"],
        1.5,
        at_most=True,
    )


def non_gaussian(runs: int) -> Iterator[Row]:
    n, length, tolerance = 512, 0.04, 1e-4
    lag = np.hypot(np.fft.fftfreq(n), np.fft.fftfreq(n)[:, None])
    core = lag <= length
    heights = asp.height_series(n * n, -3, 15)

    def psd(frequency: Array) -> Array:
        return (1 + (2 * np.pi * frequency * n * length / np.log(10)) ** 2) ** -1.5

    def ours(kind: Any) -> Array:
        grid, texture = asp.Grid(n, n, 1.0, 1.0), asp.Exponential(length)
        options: dict[str, Any] = {"heights": kind, "seed": 1, "threads": THREADS}
        return asp.generate(grid, texture, ssk=-3, sku=15, **options).z

    def with_rfgen(stop: float) -> Array:
        # It is handed its heights for free, and judged against its own spectrum.
        return rfgen.arbitrary_pdf_psd_field(
            2,
            n,
            psd,
            icdf_func=lambda p: heights[(p * n * n).astype(int)],
            tolerance=stop,
            rng=np.random.default_rng(1),
        )

    own_target = acf_of_power(psd(mode_radius(n) / n))

    def rfgen_error(stop: float) -> float:
        return float(np.abs(acf_of(with_rfgen(stop)) - own_target)[core].max())

    # It stops on the change between iterations, so find the loosest setting that gives the error.
    tight, loose = 1e-4, 1e-2
    for _ in range(7):
        middle = (tight * loose) ** 0.5
        tight, loose = (middle, loose) if rfgen_error(middle) <= tolerance else (tight, middle)

    jobs: dict[str, Job] = {
        "series": lambda: ours(None),
        "moments": lambda: ours("moments"),
        "named": lambda: ours("johnson"),
    }
    times = best_times(jobs | {"rfgen": lambda: with_rfgen(tight)}, runs)
    peer = f"rfgen: {shown(times['rfgen'], rfgen_error(tight))}"
    for name, job, target in (
        ("series", "(Ssk, Sku) = (-3, 15), exponential, 512², Johnson's series", 24),
        ("moments", 'the same with `heights="moments"`; rfgen fixes the whole distribution', 45),
        ("named", 'the same with `heights="johnson"`, which ranks in every iteration', None),
    ):
        error = np.abs(acf_of(jobs[name]()) - 0.1 ** (lag / length))[core].max()
        yield Row(job, shown(times[name], error), peer, times["rfgen"] / times[name], target)


def wavelet(levels: int, runs: int) -> Iterator[Row]:
    grid, texture = asp.Grid(2**levels), asp.PowerLaw(0.6)

    def with_pywavelets() -> Array:
        rng, bands = np.random.default_rng(1), [np.zeros(1)]
        for level in range(levels):
            bands.append(rng.standard_normal(2**level))
            bands[-1] *= 2 ** (-level * (texture.hurst + 0.5))
        return pywt.waverec(bands, "db6", mode="periodization")

    jobs: dict[str, Job] = {
        "wavelet": lambda: asp.generate(grid, texture, method="wavelet", seed=1, threads=THREADS).z,
        "NumPy and PyWavelets": with_pywavelets,
        "our `srm`": lambda: asp.generate(grid, texture, seed=1, threads=THREADS).z,
    }

    def hurst_error(z: Array) -> float:
        lags = 2 ** np.arange(4, levels - 10, 2)
        spread = [np.std(z[lag::7] - z[:-lag:7]) for lag in lags]
        return abs(float(np.polyfit(np.log(lags), np.log(spread), 1)[0]) - texture.hurst)

    errors = {name: hurst_error(job()) for name, job in jobs.items()}
    times = best_times(jobs, runs)
    for name, target in (("NumPy and PyWavelets", 4), ("our `srm`", None)):
        yield Row(
            f"`wavelet` profile of 2^{levels} points (error of H)",
            shown(times["wavelet"], errors["wavelet"]),
            f"{name}: {shown(times[name], errors[name])}",
            times[name] / times["wavelet"],
            target,
        )


def kernels(n: int, runs: int) -> Iterator[Row]:
    z = asp.generate(asp.Grid(n, n), power_law(n), seed=1).z
    values, flat = asp.height_series(n * n, -3, 15), z.ravel()

    def with_argsort() -> Array:
        out = np.empty(n * n)
        out[np.argsort(flat)] = values
        return out

    jobs: dict[str, Job] = {
        "moments": lambda: asp.moments(z, threads=THREADS)[2:],
        "SciPy": lambda: (scipy.stats.skew(flat), scipy.stats.kurtosis(flat, fisher=False)),
        "reorder": lambda: asp.reorder(values, z, threads=THREADS).ravel(),
        "NumPy": with_argsort,
    }
    times = best_times(jobs, runs)
    for ours, peer, calls, target in (
        ("moments", "SciPy", "`skew` and `kurtosis`", 20),
        ("reorder", "NumPy", "`argsort` and a scatter", 5),
    ):
        yield Row(
            f"`{ours}`, {n}² (difference from the peer)",
            shown(times[ours], np.abs(np.subtract(jobs[ours](), jobs[peer]())).max()),
            f"{peer}'s {calls}: {shown(times[peer])}",
            times[peer] / times[ours],
            target,
        )
