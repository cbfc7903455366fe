"""The command line: flags reach the library, and every failure is a line on standard error."""

import io
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import cmar
from cmar._cli.analyze import _CASES
from cmar._cli.main import main
from cmar._estimation.terms import CASES
from cmar._replication import replicate
from cmar._report import workflow

pytestmark = pytest.mark.usefixtures("few_draws")

X = cmar.MatrixSeries(np.exp(cmar.datasets.load("example").values[:60] / 100), ["Größe", "b"])
QUICK = ["--order", "1", "--ranks", "0", "0"]
ROOT = Path(cmar.__file__).parents[1]


@pytest.fixture(autouse=True)
def panel(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = ["year;kind;place;unit;amount"]
    for (t, i, j), value in np.ndenumerate(X.values):
        for unit, scale in (("one", 1), ("ten", 10)):
            lines.append(f"{1950 + t};{X.rows[i]};{X.columns[j]};{unit};{scale * value}")
    Path("panel.csv").write_text("\n".join(lines).replace(".", ","), "utf-8")
    Path("ragged.csv").write_text("year,a,b\n2000,1,\n2001,2,3\n2002,4,5\n")


FILE = ["analyze", "panel.csv", "--row", "kind", "--column", "place", "--where", "unit=ten"]


def test_flags_reach_the_reader_and_the_model(capsys):
    picks = "--rows Größe b --columns col3 col1 --start 1952 --end 2008 --log b".split()
    model = "--order 2 --ranks 1 1 --deterministic trend --seasons 2 --steps 3".split()
    assert main([*FILE, *picks, *model, "--save", "fit.cmar", "--latex", "report.tex"]) == 0
    res = cmar.load("fit.cmar")
    assert (res.order, res.ranks, res.deterministic, res.seasons) == (2, (1, 1), "trend", 2)
    assert np.allclose(res.data.values[:, 0], 10 * X.values[2:59, 0][:, [2, 0]])
    assert np.allclose(res.data.values[:, 1], np.log(10 * X.values[2:59, 1][:, [2, 0]]))
    assert "Over 3 periods" in capsys.readouterr().out
    assert Path("report.tex").read_text("utf-8").splitlines()[-2] == "\\end{document}"


def test_a_data_set_quietly_to_a_page(capsys):
    picks = "--rows output --columns Belgium --start 1990".split()
    assert main(["analyze", "pwt", *picks, *QUICK, "--html", "page.html", "--quiet"]) == 0
    assert capsys.readouterr().out == "" and "from 1990 to 2017" in Path("page.html").read_text()


@pytest.mark.parametrize(
    "words, status, message",
    [
        ("", 2, "give a command"),
        ("analyze", 2, "FILE_OR_DATASET"),
        ("analyze pwt --ranks 1", 2, "--ranks"),
        ("analyze pwt --col Belgium", 2, "unrecognized"),
        ("analyze panel.csv --where unit", 2, "FIELD=LABEL"),
        ("analyze absent.csv", 1, "no file 'absent.csv'"),
        ("analyze ptw", 1, "The data sets are pwt"),
        ("analyze .", 1, "Cannot read '.'"),
        ("analyze pwt --row output", 1, "Did you mean --rows?"),
        ("analyze pwt --start never", 1, "is not a date"),
        ("analyze example --order 0", 1, "--order"),
        ("analyze example --ranks 5 1", 1, "--ranks"),
        ("analyze example --max-order 190", 1, "Lower --max-order"),
        ("analyze ragged.csv", 1, "Pass --trim to"),
        ("analyze panel.csv", 1, "Pass --where unit=one"),
        ("analyze example --html absent/page.html", 1, "folder does not exist"),
        ("analyze example --save .", 1, "is a folder"),
        ("analyze example --html a --latex ./a", 1, "the same file"),
        ("analyze panel.csv --save ./panel.csv", 1, "overwrite the input"),
        ("replicate --draws 0", 1, "draws"),
    ],
)
def test_an_error_is_a_line_or_two(words, status, message, capsys):
    assert main(words.split()) == status
    out, err = capsys.readouterr()
    assert out == "" and message in err and len(err.splitlines()) <= status


@pytest.mark.skipif(os.name != "posix", reason="needs links")
@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_the_input_is_safe_under_another_name(link):
    before = Path("panel.csv").read_bytes()
    link("panel.csv", "alias")
    assert main([*FILE, "--html", "alias"]) == 1 and Path("panel.csv").read_bytes() == before


def test_standard_input_and_a_console_that_is_not_utf8(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), "ascii")
    monkeypatch.setattr(sys, "stdout", console)
    with open("panel.csv") as file:
        monkeypatch.setattr(sys, "stdin", file)
        assert main(["analyze", "-", *FILE[2:], "--save", "panel.csv"]) == 1
        assert main(["analyze", "-", *FILE[2:], *QUICK]) == 0
    assert rb"Gr\xf6\xdfe" in console.buffer.getvalue()


def test_an_interruption_is_a_line(monkeypatch, capsys):
    def interrupted(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr(workflow, "analyze", interrupted)
    monkeypatch.setattr(replicate, "run", interrupted)
    assert main(["analyze", "example"]) == 130 and capsys.readouterr().err == "cmar: interrupted.\n"
    assert main(["replicate"]) == 130 and "again to resume" in capsys.readouterr().err


def test_a_closed_pipe_is_silent():
    read, write = os.pipe()
    os.close(read)
    command = [sys.executable, "-m", "cmar", "--version"]
    done = subprocess.run(command, stdout=write, stderr=subprocess.PIPE, cwd=ROOT)
    os.close(write)
    assert done.returncode != 0 and (done.stderr == b"" or os.name != "posix")


def test_help_needs_no_numerical_library():
    code = "import sys; from cmar._cli.main import main; main(['analyze', '--help']); "
    code += "sys.exit('pandas' in sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, cwd=ROOT)
    assert done.returncode == 0 and "--deterministic" in done.stdout
    assert _CASES == list(CASES)


INPUTS = Path(__file__).parents[1] / "inputs"


def test_inspect_ends_with_a_command_that_works(capsys):
    text = Path("panel.csv").read_text("utf-8").replace(";one;", ";per cent;").splitlines()
    Path("my panel.csv").write_text("\n".join([text[0], *text[3:]]), "utf-8")
    assert main(["inspect", "my panel.csv", "--log"]) == 0
    command = capsys.readouterr().out.splitlines()[-1]
    assert command == "cmar analyze 'my panel.csv' --log --where 'unit=per cent' --trim"
    assert main([*shlex.split(command)[1:], *QUICK, "--quiet"]) == 0


@pytest.mark.parametrize(
    "words",
    [
        "per_variable/output.csv per_variable/prices.csv",
        "sheet_per_country.xlsx --sheet Alpha Beta Gamma",
        "mixed_frequency_no_field.csv --frequency Q",
        "--time year panel_numeric_code.csv",
    ],
)
def test_several_tables_and_the_flags_for_dates(words, monkeypatch, capsys):
    monkeypatch.chdir(INPUTS)
    assert main(["inspect", *words.split()]) == 0
    out = capsys.readouterr().out
    assert "This gives 2 x 3 series at 6 dates." in out and "Refused" not in out


def test_no_input_file_is_overwritten_and_no_folder_becomes_a_file(capsys):
    assert main(["analyze", "ragged.csv", "panel.csv", "--html", "panel.csv"]) == 1
    assert "overwrite the input" in capsys.readouterr().err
    assert main(["analyze", "example", "--latex", "newdir/"]) == 1 and not Path("newdir").exists()
    assert main(["analyze", "~no-such-user/a.csv", "--html", "~no-such-user/a.html"]) == 1


def test_closed_standard_input(monkeypatch, capsys):
    with open("panel.csv") as closed:
        pass
    for stdin in (None, closed):
        monkeypatch.setattr(sys, "stdin", stdin)
        assert main(["analyze", "-", "--html", "page.html"]) == 1
        assert "Standard input is closed" in capsys.readouterr().err


def test_the_brief_findings_fit_a_screen_and_their_advice_runs(capsys):
    demo = "analyze fuel --rows regular diesel --columns Midwest --start 2005 --end 2012".split()
    demo += ["--columns", "East Coast", "--order", "2", "--steps", "0"]
    assert main([*demo, "--brief", "--html", "page.html"]) == 0
    brief, page = capsys.readouterr().out, Path("page.html").read_text("utf-8")
    assert brief.startswith("Findings") and len(brief.splitlines()) <= 44
    assert "the data set fuel" in page and "in logs" in page and "cmar analyze fuel --rows" in page
    assert not re.findall(r"\w+=|\w\(\)", brief)
    (advice,) = re.findall(r"Go on with [^:]*: (--[^.]*)\.", " ".join(brief.split()))
    assert main([*demo, *advice.split(), "--quiet", "--save", "fit.cmar"]) == 0
    assert cmar.load("fit.cmar").covariance != "separable"


def test_the_wider_models_and_the_dated_terms_have_flags():
    years = np.arange(1940, 2020)
    noise = np.random.default_rng(0).standard_normal(len(years))
    Path("oil.csv").write_text("year,oil\n" + "".join(map("{},{}\n".format, years, noise)))
    flags = "--model VECM --rank 2 --order 1 --impulses 1970 --breaks 1990 --exog oil.csv"
    assert main([*FILE, *flags.split(), "--quiet", "--save", "fit.cmar"]) == 0
    res = cmar.load("fit.cmar")
    assert (res.model, res.rank) == ("VECM", 2) and res.exog.shape[1] == 1
    assert {"impulse 1970", "step 1990"} <= set(res.coefficients)
