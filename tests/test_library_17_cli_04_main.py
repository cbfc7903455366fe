"""Exported from nbs/library/17_cli/04_main.ipynb. Edit the notebook, not this file."""

import io
from contextlib import redirect_stderr

from cmar._cli.main import main


def test_an_error_is_one_line():
    with redirect_stderr(io.StringIO()) as complaint:
        status = main(["analyze", "pwt", "--columns", "Belgum"])
    assert status == 1 and complaint.getvalue().count("\n") == 1
    assert "Did you mean 'Belgium'?" in complaint.getvalue()
    print(complaint.getvalue())
