"""Features have their closed forms, and `compose` cuts them into any ground."""

import numpy as np
import pytest
from scipy import ndimage, stats

import asperity as asp
from asperity.features import Dimples, Scratches, Turning
from support import numpy_moments, wavenumbers


def plane(nx=512, ny=512, lx=1000.0, ly=None, periodic=True):
    grid = asp.Grid(nx, ny, lx, ly, unit="um")
    return asp.Surface(np.zeros(grid.shape), grid, periodic)


def rough(n=256, sq=0.1, **options):
    grid = asp.Grid(n, n, 1000.0, unit="um")
    return asp.generate(grid, asp.Exponential(20.0), sq=sq, seed=1, **options)


def moments_of_pits(coverage, raw):
    """Sq, Ssk and Sku of pits of depth 1, in which the mean of depth^k is raw(k)."""
    m1, m2, m3, m4 = (coverage * raw(k) * (-1) ** k for k in (1, 2, 3, 4))
    variance = m2 - m1**2
    third, fourth = m3 - 3 * m1 * m2 + 2 * m1**3, m4 - 4 * m1 * m3 + 6 * m1**2 * m2 - 3 * m1**4
    return variance**0.5, third / variance**1.5, fourth / variance**2


@pytest.mark.parametrize("layout", ["square", "hexagonal"])
@pytest.mark.parametrize(
    ("shape", "raw"),
    [
        ("flat", lambda k: 1),
        ("paraboloid", lambda k: 1 / (k + 1)),
        ("cone", lambda k: 2 / ((k + 1) * (k + 2))),
    ],
)
def test_dimples_have_the_moments_of_their_closed_form(shape, raw, layout):
    surface = asp.compose(plane(), Dimples(70, 1, 0.2, shape, layout))
    assert numpy_moments(surface.z)[1:] == pytest.approx(moments_of_pits(0.2, raw), rel=0.02)
    assert surface.report.achieved == pytest.approx(numpy_moments(surface.z))


@pytest.mark.parametrize("depth", [5.0, -30.0, 50.0])
def test_a_cap_has_the_volume_of_a_spherical_cap(depth):
    # Nine of these fit a square lattice without any adjustment.
    surface = asp.compose(plane(), Dimples(100, depth, 9 * np.pi / 400, layout="square"))
    volume = np.pi * depth * (3 * 50**2 + depth**2) / 6
    assert -surface.z.mean() * 1000**2 == pytest.approx(9 * volume, rel=2e-3)
    assert not surface.report.notes


@pytest.mark.parametrize("periodic", [True, False])
@pytest.mark.parametrize(
    "feature",
    [
        Dimples(20, 1, 0.05, layout="random"),
        Dimples(40, 1, 0.7, "cone", "random"),
        Dimples(15, 1, 0.3),
        Scratches([25, -25], 12, 1, 0.3),
        Scratches([10, 70, 130], 8, 1, 0.1, length=150),
        Scratches(33, 10, 1, 0.9, spread=0),
    ],
    ids=repr,
)
def test_features_cover_what_is_asked(feature, periodic):
    surface = asp.compose(plane(600, 450, ly=700.0, periodic=periodic), feature, seed=2)
    assert np.mean(surface.z < 0) == pytest.approx(feature.coverage, rel=0.02)


def test_a_coverage_that_whole_dimples_cannot_give_is_reported_with_its_value():
    with pytest.warns(asp.AccuracyWarning, match=r"coverage of 0\.12\d+, not 0\.15"):
        surface = asp.compose(plane(), Dimples(400, 1, 0.15, layout="random"), seed=1)
    assert np.mean(surface.z < 0) == pytest.approx(np.pi * 0.2**2, rel=0.01)
    assert not surface.report.converged


def test_a_lattice_closes_over_the_edges_and_says_how():
    surface = asp.compose(plane(), Dimples(57, 1, 0.23))
    (note,) = surface.report.notes
    pitch = float(note.split("pitch of ")[1].split()[0])
    columns = round(1000 / pitch)
    assert 1000 / pitch == pytest.approx(columns, abs=1e-3)
    assert np.abs(np.fft.rfft2(surface.z))[:, 1:].max(axis=0).argmax() + 1 == columns
    labels, count = ndimage.label(np.tile(surface.z < 0, (2, 2)))
    edge = np.concatenate([labels[0], labels[-1], labels[:, 0], labels[:, -1]])
    areas = np.bincount(labels.ravel())[np.setdiff1d(np.arange(1, count + 1), edge)]
    assert np.ptp(areas) < 0.04 * areas.mean()


def test_a_lattice_on_a_scan_keeps_its_pitch():
    surface = asp.compose(plane(periodic=False), Dimples(20, 1, 0.2, layout="square"))
    labels, _ = ndimage.label(surface.z < 0)
    start = labels[100:, 100:][labels[100:, 100:] > 0].min()
    first, eleventh = ndimage.center_of_mass(-surface.z, labels, [start, start + 10])
    pitch = (eleventh[1] - first[1]) / 10 * surface.grid.dx
    assert pitch == pytest.approx(np.sqrt(np.pi * 10**2 / 0.2), rel=1e-3)


def test_the_wall_of_a_flat_dimple_is_the_mean_over_each_pixel():
    surface = asp.compose(
        plane(64, 64, 64.0), Dimples(30, 1, np.pi * 15**2 / 64**2, "flat", "square")
    )
    fine = (np.arange(64 * 16) + 0.5) / 16 - 0.5 - 32
    inside = (np.hypot(*np.meshgrid(fine, fine)) < 15).reshape(64, 16, 64, 16).mean(axis=(1, 3))
    assert np.abs(surface.z + inside).max() < 0.06


@pytest.mark.parametrize("angle", [0, 25, 45, 90, 118])
def test_scratches_run_along_their_angle_and_wrap(angle):
    surface = asp.compose(plane(), Scratches(angle, 16, 1, 0.4), seed=3)
    gx, gy = (np.fft.ifft2(1j * q * np.fft.fft2(surface.z)).real for q in wavenumbers(surface.grid))
    across = np.degrees(np.arctan2(2 * np.sum(gx * gy), np.sum(gx**2 - gy**2))) / 2
    assert (across - angle) % 180 == pytest.approx(90, abs=1)
    for z in surface.z, surface.z.T:
        assert np.abs(z[0] - z[-1]).max() <= 1.1 * np.abs(np.diff(z, axis=0)).max()


def test_scratches_on_a_profile_have_their_mean_depth_and_spread():
    z = asp.compose(plane(200_000, None, 1e5), Scratches(30, 10, 2, 0.05, spread=0.4), seed=1).z
    labels, count = ndimage.label(z < 0)
    depths = -ndimage.minimum(z, labels, np.arange(1, count + 1))
    assert np.mean(z < 0) * 1e5 / count == pytest.approx(10 / np.sin(np.radians(30)), rel=0.05)
    assert (depths.mean(), np.log(depths).std()) == pytest.approx((2, 0.4), rel=0.06)


@pytest.mark.parametrize("ground", [plane(4096, None, 1200.0), plane(1024, 16, 1230.0)])
def test_turning_has_the_closed_forms_of_a_parabola_even_where_the_feed_gives(ground):
    surface = asp.compose(ground, Turning(150, 800))
    unit = 150**2 / 800
    expected = unit / 720**0.5, 2 * 5**0.5 / 7, 15 / 7
    assert numpy_moments(surface.z)[1:] == pytest.approx(expected, rel=0.01)
    assert np.abs(surface.z).mean() == pytest.approx(unit / (18 * 3**0.5), rel=0.01)
    assert any("feed of 153.75" in note for note in surface.report.notes) == (ground.z.ndim == 2)


def test_turning_leaves_circular_arcs_at_any_angle_on_a_scan():
    ground = plane(200, 150, periodic=False)
    z = asp.compose(ground, Turning(130, 80, angle=70)).z
    x, y = np.meshgrid(ground.grid.x, ground.grid.y)
    from_nose = (x * np.sin(np.radians(70)) - y * np.cos(np.radians(70))) % 130 - 65
    assert np.ptp(z + np.sqrt(80**2 - from_nose**2)) < 1e-9


@pytest.mark.parametrize("periodic", [True, False])
def test_a_seed_gives_the_same_features_on_a_finer_grid_and_any_threads(periodic):
    layers = Dimples(30, 2, 0.2, layout="random"), Scratches([20, -20], 25, 1, 0.3)
    coarse, fine, other = (
        asp.compose(plane(n, n, periodic=periodic), *layers, seed=seed, threads=threads).z
        for n, seed, threads in [(128, 5, 1), (512, 5, 2), (128, 6, 1)]
    )
    np.testing.assert_array_equal(fine[::4, ::4], coarse)
    assert abs(np.corrcoef(coarse.ravel(), other.ravel())[0, 1]) < 0.2


@pytest.mark.parametrize(
    "feature", [Dimples(7, 1, 0.1, layout="random"), Scratches(30, 7, 1, 0.2), Turning(6.25, 100)]
)
def test_a_feature_narrower_than_two_steps_warns(feature):
    with pytest.warns(asp.AccuracyWarning, match="narrower than two steps, or 7.8"):
        asp.compose(plane(256, 256), feature, seed=1)


def test_of_two_surfaces_the_lower_is_kept_in_the_unit_of_the_ground():
    ground, other = rough(64), rough(64, periodic=False)
    surface = asp.compose(ground, other.to("mm"))
    assert surface.z == pytest.approx(np.minimum(ground.z, other.z))
    assert not surface.periodic


def test_heights_are_imposed_without_moving_a_contour_or_filling_a_hole():
    ground, grooves = rough(), Scratches([25, -25], 16, 1.5, 0.3)
    ground.z[:20, :30] = np.nan
    layered = asp.compose(ground, grooves, seed=1).z
    surface = asp.compose(ground, grooves, heights=asp.BearingCurve(0.5, 0.15, 1.6, 6, 72), seed=1)
    measured = ~np.isnan(ground.z)
    np.testing.assert_array_equal(~np.isnan(surface.z), measured)
    assert (np.diff(surface.z[measured][np.argsort(layered[measured])]) >= 0).all()
    found = asp.analyze(surface.z[measured])
    assert (found.rk, found.rpk, found.rvk) == pytest.approx((0.5, 0.15, 1.6), rel=1e-3)


def test_heights_keep_their_own_scale():
    ground, given = rough(64, dtype=np.float32), stats.gamma(3, loc=5, scale=2)
    quantiles = given.ppf((np.arange(64**2) + 0.5) / 64**2)
    for heights in given, quantiles[::-1]:
        z = asp.compose(ground, heights=heights).z
        assert z.dtype == np.float32
        assert np.sort(z, axis=None) == pytest.approx(quantiles, rel=1e-4)


def test_a_flat_ground_stays_flat_under_heights_and_the_miss_is_told():
    with pytest.warns(asp.AccuracyWarning, match="same height"):
        z = asp.compose(plane(128, 128), Dimples(60, 1, 0.2), heights=asp.TwoProcess(0.1, 1, 80)).z
    assert np.mean(z == z.max()) == pytest.approx(0.8, abs=0.01)


@pytest.mark.parametrize(
    ("message", "call"),
    [
        ("diameter=-1", lambda: Dimples(-1, 1, 0.1)),
        ("coverage=20", lambda: Dimples(1, 0.1, 20)),
        ("touch at 0.785", lambda: Dimples(1, 0.1, 0.8, layout="square")),
        ("half its diameter", lambda: Dimples(1, 0.6, 0.1)),
        ("shape='oval'", lambda: Dimples(1, 0.1, 0.1, "oval")),
        ("angles is empty", lambda: Scratches([], 1, 1, 0.1)),
        ("angles=nan", lambda: Scratches([np.nan], 1, 1, 0.1)),
        ("twice nose_radius", lambda: Turning(3, 1)),
        ("more than the 1000", lambda: asp.compose(plane(8, 8), Dimples(2000, 1, 0.1))),
        ("unit of their size", lambda: asp.compose(plane(8, 8), Dimples(1e-9, 1e-10, 0.1))),
        ("unit of their size", lambda: asp.compose(plane(8, 8), Scratches(9, 1e-3, 1, 0.1))),
        ("to be counted", lambda: asp.compose(plane(8, 8), Scratches(9, 1e-15, 1, 1e-18))),
        ("never cross", lambda: asp.compose(plane(64, None), Scratches(0, 50, 1, 0.1))),
        ("same grid", lambda: asp.compose(plane(8, 8), plane(8, 8, 2.0))),
        ("type list", lambda: asp.compose(plane(8, 8), [Turning(300, 900)])),
        ("whole distribution", lambda: asp.compose(plane(8, 8), heights="johnson")),
        ("no measured point", lambda: asp.compose(np.full((4, 4), np.nan))),
    ],
)
def test_bad_input_is_refused_by_name(message, call):
    with pytest.raises(asp.InputError, match=message):
        call()
