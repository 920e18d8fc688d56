"""The scripts of the gallery run without a warning, and make what they say."""

import runpy

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy.signal import welch

import asperity as asp
from support import ROOT, numpy_moments, wavenumbers

GALLERY = ROOT / "examples" / "gallery"

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a script in an empty folder, and gives its variables."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(GALLERY)

    def run_script(name):
        variables = runpy.run_path(str(GALLERY / f"{name}.py"))
        (picture,) = tmp_path.iterdir()
        assert picture.stem == name
        assert plt.imread(picture).std() > 0
        return variables

    yield run_script
    plt.close("all")


def test_the_honed_surface_is_a_plateau_with_grooves_in_two_directions(run):
    surface = run("honed")["surface"]
    found = asp.analyze(surface)
    assert found.svk > 3 * found.sk > 6 * found.spk
    qx, qy = wavenumbers(surface.grid)
    power = np.abs(np.fft.fft2(surface.z - surface.z.mean())) ** 2
    direction = np.degrees(np.arctan2(qy, qx)) % 180 - 90
    for angle in (25, -25):
        assert power[np.abs(direction - angle) < 3].sum() > 0.25 * power.sum()


def test_the_ground_surface_measures_as_its_parameters_say(run):
    found = asp.analyze(run("ground")["surface"])
    measured = (found.sq, found.ssk, found.sku, found.sal, found.str, found.std)
    assert measured == pytest.approx((0.5, -0.4, 3.4, 6, 0.04, 90), rel=0.01)


def test_the_turned_surface_has_the_feed_and_the_roughness_of_its_tool(run):
    surface = run("turned")["surface"]
    strongest = np.abs(np.fft.rfft(surface.z.mean(axis=0))).argmax()
    assert surface.grid.lx / strongest == 150
    parabolic_ra = 150**2 / (18 * np.sqrt(3) * 800)
    assert np.abs(surface.z).mean() == pytest.approx(parabolic_ra, rel=0.02)


def test_the_fracture_is_self_affine_and_its_edges_do_not_meet(run):
    surface = run("fractured")["surface"]
    assert asp.hurst(surface) == pytest.approx(0.8, abs=0.03)
    assert numpy_moments(surface.z)[1] == pytest.approx(1.2)
    assert np.std(surface.z[0] - surface.z[-1]) > 10 * np.std(surface.z[0] - surface.z[1])


def test_the_road_has_the_spectrum_that_it_names(run):
    profile = run("long_profile")["profile"]
    cycles, density = welch(profile.z, fs=1 / profile.grid.dx, nperseg=2**15)
    for low in (0.05, 0.5, 5):
        band = (cycles > low) & (cycles < 3 * low)
        level = np.mean(density[band] * (cycles[band] / 0.1) ** 2)
        assert level == pytest.approx(64e-6, rel=0.05)


def test_the_seal_has_dimples_on_a_fifth_of_its_face(run):
    z = run("dimpled")["surface"].z
    # A shallow cap is nearly a paraboloid, so half its area lies below half its depth.
    assert np.mean(z < np.median(z) - 1.5) == pytest.approx(0.1, rel=0.03)


def test_the_script_of_the_manual_draws_the_pictures_that_it_shows(tmp_path, monkeypatch):
    pytest.importorskip("ContactMechanics")
    monkeypatch.setattr("sys.argv", ["pictures.py", str(tmp_path)])
    runpy.run_path(str(ROOT / "examples" / "pictures.py"), run_name="__main__")
    plt.close("all")
    drawn = sorted(tmp_path.iterdir())
    assert len(drawn) == 5
    for picture in drawn:
        new, shown = plt.imread(picture), plt.imread(ROOT / "docs" / "images" / picture.name)
        # Fonts and margins vary with Matplotlib's version, so the pictures are only alike.
        assert np.corrcoef(new.ravel(), shown.ravel())[0, 1] > 0.7, picture.name
