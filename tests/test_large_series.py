"""From 2^17 points, the default's early iterations match histograms in place of ranks."""

import numpy as np
import pytest

import asperity as asp
from support import exponential_error


def test_named_heights_keep_the_released_surface_and_the_default_stays_near_it():
    request = {"grid": asp.Grid(512, 256), "texture": asp.Exponential(12), "ssk": -3, "sku": 15}
    named = asp.generate(**request, heights="johnson", seed=1).z
    assert named[[0, 17, 255], [0, 23, 511]] == pytest.approx(
        [-0.3477438338, 0.6414779979, -1.013181606], abs=1e-9
    )
    default, alone = (asp.generate(**request, seed=1, threads=n) for n in (3, 1))
    assert np.array_equal(default.z, alone.z)
    assert np.corrcoef(default.z.ravel(), named.ravel())[0, 1] > 0.9999
    assert exponential_error(default, request["texture"]) <= 1e-4
    assert np.array_equal(np.sort(default.z, axis=None), np.sort(named, axis=None))


@pytest.mark.filterwarnings("ignore:The texture is missed")
@pytest.mark.parametrize("limit", [2, 3, 6])
def test_a_large_surface_that_is_stopped_early_has_the_exact_series_and_its_true_error(limit):
    texture = asp.Exponential(12)
    surface = asp.generate(
        asp.Grid(512, 256), texture, ssk=-3, sku=15, max_iterations=limit, seed=1
    )
    assert np.array_equal(np.sort(surface.z, axis=None), asp.height_series(2**17, -3, 15))
    assert surface.report.acf_error == pytest.approx(exponential_error(surface, texture), rel=1e-6)
