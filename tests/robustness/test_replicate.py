"""The replication command, and the results of its full run that the book shows."""

import argparse
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from cmar._replication import replicate as command
from cmar._replication.published import published
from cmar._replication.replicate import read_table, replicate
from cmar._study import runner as study

STORED = Path(__file__).parents[2] / "nbs" / "results" / "replication"
NAMES = ["figure_1", "table_1", "table_1_readings", "table_1_fewer_tests", "section_5_2"]
NAMES += ["table_2", "table_3", "run"]


def run(*options):
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    return command.run(parser.parse_args([*map(str, options), "--jobs", "1"]))


def test_the_command_writes_every_file_and_resumes(tmp_path, monkeypatch, capsys):
    """Every design at two draws. A draw keeps its cell, but runs short and at the first design."""
    real, cache = study.run_chunk, {}

    def quick(function, design, *rest):
        small = {name: {"shape": (4, 3), "ranks": (2, 2), "nobs": 100}[name] for name in design}
        if function not in cache:
            cache[function] = real(function, small, *rest)
        return cache[function]

    monkeypatch.setattr(study, "run_chunk", quick)
    assert run("--out", tmp_path, "--draws", 2, "--paper-only", "--only", "table-1", "--quiet") == 0
    assert "ml" not in read_table(tmp_path, "table_1") and "Table" not in capsys.readouterr().out
    stored = {path: path.stat().st_mtime_ns for path in tmp_path.glob("draws/*/*.json")}
    assert run("--out", tmp_path, "--draws", 2) == 0
    assert len(stored) == 3 * 16 and all(p.stat().st_mtime_ns == t for p, t in stored.items())
    printed = capsys.readouterr().out
    assert "49.2" in printed and max(map(len, printed.splitlines()[:-1])) <= 80
    for name in NAMES:
        assert all((tmp_path / f"{name}.{kind}").stat().st_size for kind in ("csv", "txt", "tex"))
        new, stored = read_table(tmp_path, name), read_table(STORED, name)
        assert new.index.equals(stored.index) and new.columns.equals(stored.columns)
    assert (tmp_path / "figure_1.png").read_bytes().startswith(b"\x89PNG")
    assert all(command._is_ours(path) for path in tmp_path.glob("*.*"))


@pytest.mark.parametrize("name", ["table_2.tex", "table_2.csv", "run.txt", "figure_1.pdf"])
def test_a_file_of_the_user_is_not_replaced(tmp_path, name):
    (tmp_path / name).write_text(mine := "design,draws\n\\begin{table} mine\n")
    with pytest.raises(FileExistsError, match=name):
        replicate(tmp_path, 1, n_jobs=1, progress=False)
    assert [path.read_text() for path in tmp_path.iterdir()] == [mine]


def test_unsigned_results_are_replaced_and_edited_ones_are_not(tmp_path):
    options = {"n_jobs": 1, "paper_only": True, "only": "table-3", "progress": False}
    replicate(tmp_path, 1, **options)
    for path in tmp_path.glob("*.t??"):
        path.write_text(path.read_text().rstrip().rpartition("\n")[0] + "\n")
    replicate(tmp_path, 2, **options)
    table = tmp_path / "table_3.tex"
    table.write_text(table.read_text().replace("published", "theirs"))
    with pytest.raises(FileExistsError, match="table_3.tex"):
        replicate(tmp_path, 2, **options)


def test_an_edited_csv_file_is_not_replaced(tmp_path):
    options = {"n_jobs": 1, "paper_only": True, "only": "table-3", "progress": False}
    replicate(tmp_path, 1, **options)
    table = tmp_path / "table_3.csv"
    table.write_text(edited := table.read_text() + "a line of mine\n")
    with pytest.raises(FileExistsError, match="table_3.csv"):
        replicate(tmp_path, 2, **options)
    assert table.read_text() == edited


def test_the_stored_results_are_what_the_code_gives(tmp_path):
    """Table 2's own column is quick enough to run in full."""
    table = replicate(tmp_path, n_jobs=1, paper_only=True, only="table-2", progress=False).tables
    stored = read_table(STORED, "table_2")["projected"]
    pd.testing.assert_series_equal(table["table_2"]["projected"], stored, atol=0.21)


def test_the_stored_run_is_whole():
    accounts = read_table(STORED, "run")
    assert len(accounts) == 8 and not accounts["failed"].any()
    for number in (1, 2, 3):
        table = read_table(STORED, f"table_{number}")
        assert (table["draws"] == 500).all() and np.allclose(table["published"], published(number))


def test_tables_2_and_3_agree_with_the_paper_within_monte_carlo_error():
    gaps = pd.concat([read_table(STORED, name)["gap"] for name in ("table_2", "table_3")])
    assert len(gaps) == 30 and gaps.abs().max() < 3


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"only": "table-4"}, "only must be one of"),
        ({"only": []}, "only must be one of"),
        ({"draws": 0}, "draws must be"),
        ({"n_jobs": 0}, "n_jobs must be"),
        ({"rng": -1}, "rng must be"),
    ],
)
def test_bad_options_leave_nothing_behind(tmp_path, options, cause):
    with pytest.raises(ValueError, match=cause):
        replicate(tmp_path / "out", **options)
    assert not (tmp_path / "out").exists()


def test_another_seed_does_not_mix_with_stored_draws(tmp_path):
    options = {"n_jobs": 1, "paper_only": True, "only": "table-3", "progress": False}
    replicate(tmp_path, 1, **options)
    with pytest.raises(ValueError, match="its seed differs"):
        replicate(tmp_path, 1, rng=1, **options)
    with pytest.raises(ValueError, match="is a file"):
        replicate(tmp_path / "table_3.csv", 1, **options)


def test_a_part_keeps_the_record_of_the_others(tmp_path):
    shutil.copy(STORED / "run.csv", tmp_path)
    replicate(tmp_path, 1, n_jobs=1, paper_only=True, only="table-3", progress=False)
    new, old = read_table(tmp_path, "run"), read_table(STORED, "run")
    assert new.index.equals(old.index) and new.loc["rejections", "draws"] == 3
    pd.testing.assert_frame_equal(new.drop("rejections"), old.drop("rejections"))
    assert "selection_ml" in (tmp_path / "run.txt").read_text()
