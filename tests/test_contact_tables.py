"""Contact of pairs and of ensembles, and its table and plot."""

import csv
import json
from pathlib import Path

import matplotlib.image
import numpy as np
import pytest

import asperity as asp
from asperity._cli import main

pytest.importorskip("ContactMechanics")

GRID = asp.Grid(24, 16, 24.0, unit="um")
TEXTURE = asp.PowerLaw(0.8, short_cutoff=4.0)
LOADS = "--modulus 100GPa --pressure 400,100MPa"


@pytest.fixture
def members(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    surfaces = [asp.generate(GRID, TEXTURE, sq=0.1, seed=seed) for seed in range(3)]
    asp.save_series("study.pvd", surfaces)
    return surfaces


def test_a_pair_touches_first_where_its_aperture_is_least(members, capsys):
    pair = asp.generate_pair(GRID, TEXTURE, mismatch=10.0, gap=1, sq=0.1, seed=1)
    result = asp.contact.solve(pair, modulus=1e5, pressure=1e-3)
    assert np.flatnonzero(result.pressure).tolist() == [pair.aperture.z.argmin()]
    np.testing.assert_allclose(result.gap, pair.aperture.z - pair.aperture.z.min(), atol=1e-4)
    pair.save("pair.vts")
    main(["contact", "pair.vts", "--modulus", "1e5", "--pressure", "1e-3", "--json"])
    assert json.loads(capsys.readouterr().out)["mean_gap"] == pytest.approx(result.mean_gap)


def test_mated_walls_touch_everywhere():
    pair = asp.generate_pair(GRID, TEXTURE, mismatch=0, gap=0.3, seed=1)
    result = asp.contact.solve(pair, modulus=1e5, pressure=1e-3)
    assert (result.area, np.ptp(result.pressure)) == (1, 0)


def test_an_ensemble_gives_a_row_for_each_surface_and_load(members, capsys):
    main(f"contact study.pvd {LOADS} --csv a.csv --plot a.png -o a.vti --json".split())
    solved = [asp.contact.solve(member, modulus=1e5, pressure=[400, 100]) for member in members]
    rows = list(csv.DictReader(Path("a.csv").read_text().splitlines()))
    names = "mean_pressure", "area", "mean_gap"
    np.testing.assert_allclose(
        [[float(row[name]) for name in names] for row in rows],
        [[getattr(step, name) for name in names] for sweep in solved for step in sweep],
    )
    assert [rows[-1][key] for key in ("surface", "pressure_unit", "unit")] == [
        "study_0002.vti",
        "MPa",
        "um",
    ]
    summary = json.loads(capsys.readouterr().out)["summary"]
    assert summary[1]["area_std"] == pytest.approx(np.std([s[1].area for s in solved], ddof=1))
    assert matplotlib.image.imread("a.png").std() > 0
    np.testing.assert_allclose(asp.read("a_0002.vti", channel="gap_1").z, solved[2][1].gap)


def test_the_second_of_two_names_is_the_output_unless_it_is_a_surface(members, capsys):
    before = Path("study_0001.vti").read_bytes()
    main(f"contact study_0000.vti study_0001.vti {LOADS}".split())
    assert "mean of 2" in capsys.readouterr().out
    assert Path("study_0001.vti").read_bytes() == before
    for output in ["out.vti", "out.pvd", "out.csv"] * 2:
        main(f"contact study_0000.vti {output} {LOADS}".split())
        assert "mean of" not in capsys.readouterr().out
        assert Path(output).exists()


def test_neither_a_series_nor_another_programs_image_is_taken_for_the_output(members, capsys):
    image = Path("study_0001.vti").read_bytes().replace(b'"height"', b'"relief"')
    Path("theirs.vti").write_bytes(image)
    members[2].save("one.vti")
    before = {file: file.read_bytes() for file in Path().iterdir()}
    for second, count in (("theirs.vti", 2), ("study.pvd", 4)):
        main(f"contact one.vti {second} {LOADS}".split())
        assert f"mean of {count}" in capsys.readouterr().out
    assert {file: file.read_bytes() for file in Path().iterdir()} == before


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("study.pvd -o study.vti", "is the input file"),
        ("study.pvd --csv study_0001.vti", "is the input file"),
        ("study.pvd --plot a.txt", "not the name of a picture"),
        ("study_0000.vti study_0001.vti new.vti", "--output"),
        ("study_0000.vti mm.vti", "--unit"),
        ("", "surface is missing"),
    ],
)
def test_the_command_refuses_mistakes(members, capsys, arguments, message):
    members[0].to("mm").save("mm.vti")
    with pytest.raises(SystemExit, match="2"):
        main(f"contact {arguments} {LOADS}".split())
    assert message in capsys.readouterr().err
