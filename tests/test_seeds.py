"""What a seed promises."""

import hashlib
import os
import subprocess
import sys

import numpy as np
import pytest

import asperity as asp


def philox(counter, seed):
    key = [seed % 2**32, seed >> 32]
    for _ in range(10):
        a, b = divmod(0xD2511F53 * counter[0], 2**32), divmod(0xCD9E8D57 * counter[2], 2**32)
        counter = [b[0] ^ counter[1] ^ key[0], b[1], a[0] ^ counter[3] ^ key[1], a[1]]
        key = [(key[0] + 0x9E3779B9) % 2**32, (key[1] + 0xBB67AE85) % 2**32]
    return counter


def phases(surface):
    spectrum = np.fft.rfftn(surface.z)
    return spectrum.ravel()[1:] / np.abs(spectrum.ravel()[1:])


@pytest.mark.parametrize("seed", [0, 1, 2**64 - 1, 0x0123456789ABCDEF])
def test_each_phase_is_the_documented_word_of_philox(seed):
    spectrum = np.fft.rfft2(asp.generate(asp.Grid(41, 23), asp.PowerLaw(0.5), seed=seed).z)
    for kx in range(21):
        for ky in range(-11 if kx else 1, 12):
            word = philox([kx, abs(ky) // 2, 0, 0], seed)[2 * (abs(ky) % 2) + (ky < 0)]
            mode = spectrum[ky, kx]
            assert mode / abs(mode) == pytest.approx(np.exp(2j * np.pi * word / 2**32), abs=1e-10)


def test_released_seeds_give_their_pinned_heights():
    surface = asp.generate(asp.Grid(8, 6), asp.PowerLaw(0.8), seed=1)
    assert surface.z[[0, 2, 5], [0, 3, 7]] == pytest.approx(
        [-1.0474284405284, 1.5870250863893, -1.1506433865928], abs=1e-12
    )
    profile = asp.generate(asp.Grid(16), asp.PowerLaw(0.8), method="fft_filter", seed=1)
    assert profile.z[[0, 5, 15]] == pytest.approx(
        [-0.6862047522237, 0.9894550235056, -0.3801180961276], abs=1e-12
    )


@pytest.mark.parametrize(
    ("grid", "texture", "heights", "expected"),
    [
        (
            asp.Grid(48, 40),
            asp.Exponential(3),
            "johnson",
            [-0.1642501935, 0.2950415292, 0.6376742773],
        ),
        (asp.Grid(96, 80), asp.Gaussian(8), "moments", [0.3775625781, 0.7584639483, 1.3029228875]),
    ],
)
def test_the_non_gaussian_default_gives_its_pinned_heights(grid, texture, heights, expected):
    surface = asp.generate(grid, texture, ssk=-1, sku=5, seed=1)
    assert surface.report.heights == heights
    assert surface.z[[0, 17, 39], [0, 23, 47]] == pytest.approx(expected, abs=1e-9)


def test_the_default_twin_gives_the_released_heights():
    scan = asp.generate(
        asp.Grid(64, 48), asp.Exponential(6), ssk=-1, sku=5, heights="johnson", seed=1
    )
    assert asp.reproduce(scan, seed=2).z[[0, 17, 39], [0, 23, 47]] == pytest.approx(
        [-0.0812948498, -1.5363174898, -1.1752495227], abs=1e-9
    )


def test_a_finer_grid_gives_the_same_surface_at_the_shared_points():
    texture = asp.PowerLaw(0.8, rolloff=0.25, short_cutoff=0.02)
    coarse, fine = (asp.generate(asp.Grid(n, n, 1, 1), texture, seed=7) for n in (256, 512))
    assert np.abs(fine.z[::2, ::2] - coarse.z).max() < 1e-12


def test_a_seed_keeps_its_phases_when_the_texture_changes():
    textures = asp.PowerLaw(0.7), asp.PowerLaw(0.8), asp.Exponential(4, 2, 30)
    first, *others = (phases(asp.generate(asp.Grid(48, 40), t, seed=3)) for t in textures)
    for other in others:
        assert other == pytest.approx(first, abs=1e-9)


def test_a_drawn_seed_is_reported_and_gives_the_surface_again():
    grid, texture = asp.Grid(32, 32), asp.Exponential(3)
    first, second = asp.generate(grid, texture), asp.generate(grid, texture)
    assert first.report.seed != second.report.seed
    assert (asp.generate(grid, texture, seed=first.report.seed).z == first.z).all()


def digest(threads):
    """Of surfaces that are large enough to be shared out, by every method."""
    grid, total = asp.Grid(301, 250), hashlib.sha256()
    skewed = {"ssk": -0.5, "sku": 4}
    calls = [
        (asp.Exponential(20, 8, 30), {}),
        (asp.Matern(9), {"method": "fft_filter", "sdq": 1}),
        (asp.PowerLaw(0.8, 60), skewed),
        (asp.Gaussian(12), skewed),
        (asp.Exponential(6), {"periodic": False}),
        *((asp.Exponential(3), {"method": name, **skewed}) for name in NON_GAUSSIAN),
        *((asp.PowerLaw(0.7), {"method": name}) for name in FRACTAL),
    ]
    for dtype in ("float64", "float32"):
        for texture, options in calls:
            surface = asp.generate(grid, texture, seed=4, dtype=dtype, threads=threads, **options)
            total.update(surface.z.tobytes() + repr(surface.report.achieved).encode())
    total.update(asp.generate(asp.Grid(2**17), asp.Matern(9), seed=4, threads=threads).z.tobytes())
    return total.hexdigest()


NON_GAUSSIAN = ["hybrid", "hu_tonder", "yang", "translation", "wang"]
FRACTAL = ["wavelet", "makse", "midpoint", "successive_additions", "weierstrass"]


def test_the_bits_depend_neither_on_the_threads_nor_on_the_instruction_set():
    expected = digest(1)
    assert digest(2) == expected
    script = f"import runpy; print(runpy.run_path({__file__!r})['digest'](3))"
    for level in ("baseline", "avx2"):
        environment = {**os.environ, "ASPERITY_SIMD": level, "OMP_WAIT_POLICY": "passive"}
        found = subprocess.check_output([sys.executable, "-c", script], env=environment, text=True)
        assert found.strip() == expected, level
