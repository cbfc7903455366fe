"""Exported from nbs/library/18_package/02_main.ipynb. Edit the notebook, not this file."""

import subprocess
import sys
from pathlib import Path

import cmar


def test_the_module_runs_the_command():
    command = [sys.executable, "-m", "cmar", "--help"]
    done = subprocess.run(
        command, capture_output=True, text=True, cwd=Path(cmar.__file__).parents[1]
    )
    assert done.returncode == 0 and "analyze" in done.stdout
