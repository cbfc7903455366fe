"""The marked work, without nbgrader: its model solutions, its slips and its seeds."""

import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "nbs" / "_tools"))

import course_marked
from course_marked import answers, assertion, files_of, parts_of, points

pytestmark = pytest.mark.filterwarnings("ignore::cmar.CmarWarning")


@pytest.mark.parametrize("name", course_marked.NAMES)
def test_each_slip_loses_its_own_marks_and_no_others(name, tmp_path, monkeypatch):
    parts, names = parts_of(name, "one"), {}
    assert sum(map(points, parts)) == (100 if name == "exam" else 20)
    values = answers(parts)  # which also sets the solutions against their independent values
    monkeypatch.chdir(tmp_path)
    for file, text in files_of(parts).items():
        Path(file).write_text(text, encoding="utf-8")
    for k, part in enumerate(parts):
        exec(getattr(part, "code", ""), names)
        for text, slip, lost in getattr(part, "slips", []):
            work, failed = dict(names), []  # with no earlier answer, so that none is leant on
            exec(part.solution.replace(text, slip), work)
            for j, mark in enumerate(part.marks):
                try:
                    exec(assertion(mark, values[k][j]), work)
                except AssertionError:
                    failed.append(j)
            assert failed == lost, slip


def test_the_seed_decides_the_work_and_released_work_stays(tmp_path, monkeypatch):
    monkeypatch.setattr(course_marked, "NAMES", ["week_1"])
    files = course_marked.course_files
    assert files("a secret") == files("a secret") != files("another")
    assert not any(b"a secret" in content for content in files("a secret").values())
    course_marked.main(["--seed", "one", "--out", str(tmp_path)])
    (tmp_path / "release" / "week_1").mkdir(parents=True)
    course_marked.main(["--seed", "one", "--out", str(tmp_path)])
    with pytest.raises(SystemExit, match="week_1 has been released"):
        course_marked.main(["--seed", "two", "--out", str(tmp_path)])
    with pytest.raises(SystemExit):
        course_marked.main(["--out", str(tmp_path)])
