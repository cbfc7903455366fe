"""The scripts in tests/reference give its stored numbers, where gretl and R are installed."""

import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from support import denmark, reference

FOLDER = Path(__file__).parents[1] / "reference"
COMMANDS = {
    "gretl": ["gretlcli", "--english", "--batch", "gretl.inp"],
    "urca": ["Rscript", "urca.R"],
}


def measured(value, name=""):
    """Each array of a stored case that holds fractions, under its dotted name."""
    nested = isinstance(value, list) and isinstance(value[0], dict)
    if nested or isinstance(value, dict):
        for key, part in enumerate(value) if nested else value.items():
            yield from measured(part, f"{name}.{key}".lstrip("."))
    elif np.asarray(value).dtype == float:
        yield name, np.ravel(value)


@pytest.mark.parametrize("program", COMMANDS)
def test_the_script_gives_the_stored_numbers(program, tmp_path):
    command = COMMANDS[program]
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    if program == "urca" and subprocess.run(["Rscript", "-e", "library(urca)"]).returncode:
        pytest.skip("R's urca is not installed")
    shutil.copy(FOLDER / command[-1], tmp_path)
    denmark().to_csv(tmp_path / "denmark.csv", index=False)
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-1000:] + done.stderr
    lines = [line.split()[1:] for line in done.stdout.splitlines() if line.startswith("@ ")]
    found = {(case, name): np.array(numbers, float) for case, name, *numbers in lines}
    for case in reference(program):
        for name, stored in measured(case):
            assert found[case["id"], name] == pytest.approx(stored, rel=1e-6), (case["id"], name)
