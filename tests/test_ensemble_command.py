"""`asperity ensemble`: its table, summary and series, and how it resumes."""

import csv
import json
import statistics
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import asperity as asp
from asperity._cli import main
from asperity.cluster import _study
from local_cluster import shared_client

pytest.importorskip("dask")

FLAGS = "--grid 32x24 --hurst 0.8 --count 4"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(flags, output="study.csv"):
        main(["ensemble", output, *flags.split(), "--json"])
        return json.loads(capsys.readouterr().out)

    return run


@pytest.fixture
def refusal(run, capsys):
    def refusal(*arguments):
        with pytest.raises(SystemExit, match="2"):
            run(*arguments)
        return capsys.readouterr().err

    return refusal


def rows_of(name):
    with Path(name).open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def member(seed, **options):
    return asp.generate(asp.Grid(32, 24), asp.PowerLaw(0.8), seed=seed, **options)


def test_table_has_a_row_for_each_member_and_the_summary_their_spread(run):
    run(f"{FLAGS} --seed 5")
    expected = [asp.analyze(member(seed)).sdq / asp.analyze(member(seed)).sz for seed in (5, 8)]
    rows = rows_of("study.csv")
    assert [row["seed"] for row in rows] == ["5", "6", "7", "8"]
    assert [float(row["Sdq"]) / float(row["Sz"]) for row in rows[::3]] == expected
    (summary,) = (row for row in rows_of("study_summary.csv") if row["parameter"] == "Ssk")
    skewness = [float(row["Ssk"]) for row in rows]
    assert float(summary["mean"]) == pytest.approx(statistics.mean(skewness))
    assert float(summary["std"]) == pytest.approx(statistics.stdev(skewness))


def test_sweep_takes_any_flag_with_its_unit(run):
    run("--grid 64 --size 1mm --count 2 --sweep sq=1um,2um --sweep hurst=0.5,0.9")
    rows = rows_of("study.csv")
    assert [row["hurst"] for row in rows] == ["0.5", "0.5", "0.9", "0.9"] * 2
    assert [float(row["Rq"]) for row in rows] == pytest.approx([1e-3] * 4 + [2e-3] * 4)


def test_cluster_writes_the_same_table_and_the_series(run):
    run(f"{FLAGS} --seed 1 --surfaces --scheduler {shared_client().scheduler.address}")
    steps = [step.get("file") for step in ElementTree.parse("study.pvd").iter("DataSet")]
    assert steps == [row["file"] for row in rows_of("study.csv")]
    assert np.array_equal(asp.read(steps[2]).z, member(3).z)
    run(f"{FLAGS} --seed 1", "here.csv")
    assert rows_of("here.csv") == [row | {"file": ""} for row in rows_of("study.csv")]


def test_stopped_run_resumes_with_the_seed_that_it_drew(run, monkeypatch):
    add = _study.Study.add

    def add_two(study, row):
        add(study, row)
        if len(study.rows) == 2:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(SystemExit, match="130"):
        patch.setattr(_study.Study, "add", add_two)
        run(FLAGS)
    assert len(rows_of("study.csv")) == 2
    assert not Path("study_summary.csv").exists()
    result = run(FLAGS)
    assert result["made"] == 2
    run(f"{FLAGS} --seed {result['seed']}", "whole.csv")
    assert Path("study.csv").read_text() == Path("whole.csv").read_text()
    assert Path("study_summary.csv").read_text() == Path("whole_summary.csv").read_text()


def test_only_what_is_missing_is_made_again(run):
    run(FLAGS)
    assert run(FLAGS)["made"] == 0
    assert run(FLAGS.replace("count 4", "count 6"))["made"] == 2
    Path("study.csv").write_text(Path("study.csv").read_text()[:-30])
    flags = FLAGS.replace("count 4", "count 6")
    assert run(flags)["made"] == 1
    assert run(f"{flags} --surfaces")["made"] == 6
    Path("study_0003.vti").unlink()
    assert run(f"{flags} --surfaces")["made"] == 1


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (FLAGS.replace("0.8", "0.7"), "different recipe: hurst was 0.8 and is now 0.7"),
        (f"{FLAGS} --seed 2", "different recipe: seed was 1"),
        (f"{FLAGS} --sweep sq=1,2", "different recipe"),
        (FLAGS.replace("count 4", "count 3"), "--count of 4 or more"),
    ],
)
def test_different_recipe_is_not_resumed(run, refusal, flags, message):
    run(f"{FLAGS} --seed 1")
    before = Path("study.csv").read_bytes()
    assert message in refusal(flags)
    assert Path("study.csv").read_bytes() == before


@pytest.mark.filterwarnings("ignore::asperity.AccuracyWarning")
def test_other_measured_heights_under_features_are_not_resumed(run, refusal):
    def compose(heights):
        dimples = asp.features.Dimples(diameter=5, depth=1, coverage=0.3, layout="random")
        asp.compose(member(1), dimples, heights=heights, seed=1).save("dimpled.vti")

    compose(np.linspace(0, 1, 100))
    run("--from dimpled.vti --count 2")
    compose(np.linspace(0, 1, 100) ** 2)
    assert "different recipe: heights was sha256" in refusal("--from dimpled.vti --count 3")


@pytest.mark.parametrize("name", ["study.csv", "study_recipe.json", "study.pvd", "study_0001.vti"])
def test_file_of_another_origin_is_left_alone(refusal, name):
    Path(name).write_text("mine")
    assert name in refusal(f"{FLAGS} --surfaces")
    assert [(file.name, file.read_text()) for file in Path().iterdir()] == [(name, "mine")]


def test_name_that_looks_like_a_formula_stays_text(run):
    flags, name = f"{FLAGS} --surfaces --sweep mean=-1", '=SUM(1,"ä") & b.csv'
    run(flags, name)
    row = rows_of(name)[0]
    summary = rows_of(name.replace(".csv", "_summary.csv"))
    assert {line["swept_mean"] for line in summary} == {"-1"}
    assert (row["mean"], row["file"]) == ("-1", '\'=SUM(1,"ä") & b_0_0000.vti')
    assert run(flags, name)["made"] == 0


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--sweep colour=1,2", "--sweep 'colour=1,2'"),
        ("--sweep ssk=a", "the value 'a'"),
        ("--sweep hurst=0.5", "--hurst too"),
        ("--sweep sq=1,-1", "sq=-1"),
        ("--scheduler tcp://127.0.0.1:port", "--scheduler"),
    ],
)
def test_mistake_is_refused_and_leaves_nothing(refusal, flags, message):
    assert message in refusal(f"{FLAGS} {flags}")
    assert not list(Path().iterdir())
