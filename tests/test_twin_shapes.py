"""Twins that keep shapes, and twins of scans with holes or waviness."""

import json
import runpy
import warnings

import numpy as np
import pytest
from scipy import ndimage

import asperity as asp
from asperity import _plots
from support import numpy_moments, run_program, scan_path

pytestmark = pytest.mark.filterwarnings("ignore:analyze takes spectral slopes")


def noise(shape, width, seed):
    z = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=shape), width)
    return z / z.std()


def worn(*shape):
    """Flat tops on about half of the area, between steep valleys."""
    return np.minimum(noise(shape, 3, 1), 0.02 * noise(shape, 0.7, 2))


@pytest.fixture(scope="module")
def scan():
    return asp.Surface(worn(151, 180), asp.Grid(180, 151, 90.0, unit="um"))


@pytest.fixture(scope="module")
def twin(scan):
    return asp.reproduce(scan, keep="shapes", seed=1)


def slopes(surface):
    steps = (surface.grid.dy, surface.grid.dx)[-surface.z.ndim :]
    return [np.diff(surface.z, axis=axis) / step for axis, step in enumerate(steps)]


def sdq(surface):
    return np.sqrt(sum(np.nanmean(slope**2) for slope in slopes(surface)))


def median_slope(surface):
    along = slopes(surface)
    sizes = abs(along[0]) if len(along) == 1 else np.hypot(along[0][:, :-1], along[1][:-1])
    return np.nanmedian(sizes)


def length(surface):
    measured = asp.analyze(surface)
    return measured.sal if surface.z.ndim == 2 else measured.ral


def assert_kept(twin, scan):
    assert numpy_moments(twin.z) == pytest.approx(numpy_moments(scan.z[np.isfinite(scan.z)]))
    assert sdq(twin) == pytest.approx(sdq(scan), rel=0.02)
    assert median_slope(twin) == pytest.approx(median_slope(scan), rel=0.05)
    assert length(twin) == pytest.approx(length(scan), rel=0.15)
    assert twin.report.converged


def overlaps(a, b):
    """For each cyclic shift, the correlation of the signs of two surfaces' curvatures."""
    first, second = (np.fft.fft2(np.sign(ndimage.gaussian_laplace(z, 1))) for z in (a, b))
    return np.fft.ifft2(first * second.conj()).real / a.size


def test_a_twin_has_the_heights_slopes_and_length_of_its_scan(scan, twin):
    assert np.array_equal(np.sort(twin.z, None), np.sort(scan.z, None))
    assert_kept(twin, scan)
    assert twin.report.recipe["options"]["keep"] == "shapes"
    assert "missed" not in str(twin.report)


@pytest.mark.filterwarnings("ignore:The texture is missed")
@pytest.mark.parametrize("keep", ["spectrum", "shapes"])
def test_the_report_gives_slope_and_curvature_against_the_scan(scan, keep):
    twin = asp.reproduce(scan, keep=keep, seed=2)
    ours, theirs = (np.mean(ndimage.laplace(s.z)[1:-1, 1:-1] ** 2) ** 0.5 for s in (twin, scan))
    assert twin.report.sdq_error == pytest.approx(sdq(twin) / sdq(scan) - 1, abs=1e-9)
    assert twin.report.curvature_error == pytest.approx(ours / theirs - 1, abs=1e-9)


@pytest.mark.filterwarnings("ignore::asperity.AccuracyWarning")
def test_wedges_keep_their_steep_side_which_no_spectrum_tells():
    z = np.zeros((160, 160))
    for j, i in np.random.default_rng(3).integers(0, 148, (40, 2)):
        z[j : j + 8, i : i + 12] = np.linspace(0, 2, 12)
    z += 0.03 * noise(z.shape, 1, 4)
    scan, shapes, spectrum = (
        numpy_moments(np.diff(heights))[2]
        for heights in (z, *(asp.reproduce(z, keep=k, seed=1).z for k in ("shapes", "spectrum")))
    )
    assert shapes == pytest.approx(scan, rel=0.2)
    assert abs(spectrum) < 0.3 * abs(scan)


def test_a_twin_copies_neither_its_scan_nor_another_seed(scan, twin):
    other = asp.reproduce(scan, keep="shapes", seed=2)
    assert overlaps(scan.z, twin.z).max() < 0.25
    assert overlaps(other.z, twin.z).max() < 0.25


def test_the_periodic_edge_is_like_any_other_line(twin):
    for z in twin.z, twin.z.T:
        bends = np.sqrt(np.mean((np.roll(z, 1, 0) - 2 * z + np.roll(z, -1, 0)) ** 2, axis=1))
        assert bends[[0, -1]].max() <= bends[1:-1].max()


def test_a_twin_twice_as_large_does_not_repeat_itself(scan):
    twin = asp.reproduce(scan, keep="shapes", seed=1, grid=asp.Grid(360, 302, 180.0))
    assert_kept(twin, scan)
    assert np.roll(overlaps(twin.z, twin.z), (15, 15), (0, 1))[31:].max() < 0.1


@pytest.mark.parametrize(
    ("shape", "steps", "points", "periodic"),
    [
        ((151, 180), (1, 1), None, False),
        ((151, 180), (1, 1), (101, 90), True),
        ((120, 160), (1, 3.5), None, True),
        ((40, 700), (1, 1), None, True),
        ((6001,), (0.5,), None, True),
        ((6001,), (0.5,), (9000,), False),
    ],
)
def test_shapes_are_kept_on_every_kind_of_grid(shape, steps, points, periodic):
    def grid(counts):
        lengths = [n * step for n, step in zip(counts, steps, strict=True)]
        return asp.Grid(*counts, *lengths) if len(counts) == 2 else asp.Grid(*counts, lx=lengths[0])

    scan = asp.Surface(worn(*shape), grid(shape[::-1]))
    wanted = grid(points or shape[::-1])
    twin = asp.reproduce(scan, keep="shapes", seed=1, grid=wanted, periodic=periodic)
    assert (twin.grid, twin.periodic) == (wanted, periodic)
    assert_kept(twin, scan)


@pytest.mark.parametrize("shape", [(260, 270), (36000,)])
def test_the_bits_do_not_depend_on_the_threads(shape):
    z, fractions = worn(*shape), []
    alone = asp.reproduce(z, keep="shapes", seed=3, threads=1)
    shared = asp.reproduce(z, keep="shapes", seed=3, threads=3, progress=fractions.append)
    assert np.array_equal(alone, shared)
    assert fractions == sorted(fractions)
    assert (len(fractions) > 10, fractions[0] >= 0, fractions[-1]) == (True, True, 1)


def test_progress_can_cancel(scan):
    def cancel(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        asp.reproduce(scan, keep="shapes", progress=cancel)


def test_max_iterations_bounds_the_rounds_and_a_miss_is_reported():
    # A periodic twin of a slope has to come down again, so it is steeper.
    tilted = np.arange(80) + 0.1 * noise((80, 80), 1, 5)
    with pytest.warns(asp.AccuracyWarning, match="is missed"):
        report = asp.reproduce(tilted, keep="shapes", seed=1, max_iterations=3).report
    assert (report.iterations, report.converged, report.sdq_error > 0.02) == (3, False, True)


def test_the_default_names_shapes_only_where_the_slopes_are_unlike(scan):
    def names_shapes(z):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", asp.AccuracyWarning)
            return any('keep="shapes"' in note for note in asp.reproduce(z, seed=1).report.notes)

    assert names_shapes(scan)
    assert not names_shapes(noise((150, 150), 2, 6))


@pytest.mark.parametrize("keep", ["spectrum", "shapes"])
@pytest.mark.parametrize("holes", ["aperture", "dropouts"])
def test_a_twin_learns_from_the_measured_points_alone(keep, holes):
    z = noise((150, 150), 2.5, 7) + 0.05 * noise((150, 150), 0.6, 8)
    y, x = np.mgrid[-1:1:150j, -1:1:150j]
    lost = np.hypot(x, y) > 1 if holes == "aperture" else noise(z.shape, 0, 9) > 0.8
    scan = asp.Surface(np.where(lost, np.nan, z))
    twin = asp.reproduce(scan, keep=keep, seed=1)
    assert twin.z.std() == pytest.approx(np.nanstd(scan.z), rel=1e-9)
    assert sdq(twin) == pytest.approx(sdq(scan), rel=0.02)
    assert median_slope(twin) == pytest.approx(median_slope(scan), rel=0.05)


@pytest.mark.filterwarnings("ignore::asperity.AccuracyWarning")
@pytest.mark.parametrize("periodic", [True, False])
@pytest.mark.parametrize(
    "z",
    [
        noise((64, 64), 3, 1) > 0,
        noise((64, 64), 0, 1),
        noise((16, 16), 1, 1),
        np.arange(1600).reshape(40, 40) == 820,
        np.indices((80, 80)).sum(0) % 2,
        np.tile(np.sin(np.arange(90) / 2), (75, 1)),
        np.arange(64),
    ],
    ids=["two levels", "noise", "smallest", "one spike", "chessboard", "sine", "ramp"],
)
def test_odd_scans_give_a_twin_with_their_heights(z, periodic):
    twin = asp.reproduce(z.astype(float), keep="shapes", seed=1, periodic=periodic)
    assert np.array_equal(np.sort(twin.z, None), np.sort(z, None))
    assert abs(twin.report.sdq_error) <= 0.02 or not twin.report.converged


@pytest.mark.parametrize(
    ("z", "options", "message"),
    [
        (noise((8, 8), 1, 1), {}, "8 x 8 points, too few.*keep='spectrum'"),
        (noise((50,), 1, 1), {}, "at least 64"),
        (noise((40, 40), 1, 1), {"grid": asp.Grid(10, 40)}, "grid has 10 x 40"),
        (noise((40, 40), 1, 1), {"grid": asp.Grid(2**20, 2**20)}, "smaller grid"),
        (noise((40, 40), 1, 1), {"keep": "shape"}, "one of spectrum, shapes"),
        (np.where(np.indices((40, 40)).sum(0) % 2, np.nan, noise((40, 40), 1, 1)), {}, "neighbour"),
    ],
)
def test_what_has_no_shapes_to_keep_is_refused(z, options, message):
    with pytest.raises(asp.InputError, match=message):
        asp.reproduce(z, **{"keep": "shapes"} | options)


@pytest.mark.filterwarnings("ignore")
def test_the_twin_of_a_measured_scan_touches_as_the_scan_does():
    path = scan_path("afm.txt")
    behaviour = runpy.run_path(path.parent.parent / "tools" / "behaviour.py")
    scan = asp.read(path).level(2)
    twin = asp.reproduce(scan, keep="shapes", seed=1)
    assert_kept(twin, scan)
    ratios = behaviour["compare"](scan.z, twin.z)
    for trait, factor in {"area": 1.3, "gap": 1.25, "summits": 1.5}.items():
        assert 1 / factor < ratios[trait] < factor
    assert behaviour["copied"](scan.z, twin.z) < 0.25


@pytest.fixture
def wavy_trace(tmp_path):
    """5.6 mm of plateaus on a wave of 2.8 mm, and its file."""
    x = np.arange(5600.0)
    trace = asp.Surface(worn(5600) + 4 * np.sin(x / 446), asp.Grid(5600, lx=5600.0, unit="um"))
    trace.save(tmp_path / "trace.npz")
    return tmp_path / "trace.npz"


def test_waviness_is_noted_and_a_cutoff_gives_the_twin_of_the_roughness(wavy_trace):
    output = wavy_trace.with_name("twin.npz")
    whole = run_program("reproduce", wavy_trace, output, "--seed", 1, "--json")
    assert "Waviness holds most" in " ".join(json.loads(whole.stdout)["notes"])
    assert "filled" not in whole.stderr

    flags = ["--keep", "shapes", "--crop", "0:5mm", "--level", 2, "--cutoff", "0.25mm"]
    rough = run_program("reproduce", wavy_trace, output, "--seed", 1, "--json", *flags)
    assert "Waviness" not in rough.stdout
    assert numpy_moments(asp.read(output).z)[2] == pytest.approx(
        numpy_moments(worn(5600))[2], abs=0.3
    )


@pytest.mark.filterwarnings("ignore::asperity.AccuracyWarning")
@pytest.mark.parametrize(("waves", "rough", "noted"), [(2, 1, True), (12, 1, True), (12, 0, False)])
def test_waviness_is_a_long_wave_under_a_roughness(waves, rough, noted):
    z = 4 * np.sin(np.linspace(0, 2 * np.pi * waves, 3000)) + rough * worn(3000)
    notes = asp.reproduce(z, seed=1, max_iterations=1).report.notes
    assert any("Waviness" in note for note in notes) == noted


def test_the_command_leaves_an_aperture_unfilled(scan, tmp_path):
    y, x = np.mgrid[-1:1:151j, -1:1:180j]
    asp.Surface(np.where(np.hypot(x, y) > 1, np.nan, scan.z), scan.grid).save(tmp_path / "in.npz")
    flags = ["--keep", "shapes", "--seed", 1]
    result = run_program("reproduce", tmp_path / "in.npz", tmp_path / "twin.npz", *flags)
    assert result.returncode == 0, result.stderr
    assert_kept(asp.read(tmp_path / "twin.npz"), asp.read(tmp_path / "in.npz").level())


def test_the_sheet_shows_both_in_one_light_with_their_slopes(scan):
    scan = asp.Surface(np.where(np.eye(*scan.z.shape), np.nan, scan.z), scan.grid)
    steeper = asp.Surface(2 * scan.z, scan.grid)
    panels = {axes.get_title(): axes for axes in _plots.comparison(scan, steeper).axes}
    dim, bright = (panels[f"Relief of the {n}"].images[0].get_array() for n in ("scan", "twin"))
    np.testing.assert_allclose(bright.compressed(), np.tanh(2 * np.arctanh(dim.compressed())))
    labels = panels["Slope distribution"].get_legend_handles_labels()[1]
    median = median_slope(scan)
    assert labels == [f"scan: median {median:.3g}", f"twin: median {2 * median:.3g}"]
