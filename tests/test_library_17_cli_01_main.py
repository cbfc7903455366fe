"""Exported from nbs/library/17_cli/01_main.ipynb. Edit the notebook, not this file."""

import io
from contextlib import redirect_stderr

from cmar._cli.main import in_flags, main


def test_messages_name_flags():
    assert in_flags("Pass dayfirst=True or dayfirst=False.") == "Pass --dayfirst or --no-dayfirst."
    assert (
        in_flags("Pass decimal=',' or pick with rows=.")
        == "Pass --decimal ',' or pick with --rows."
    )
    assert in_flags("There is no row 'end=1'.") == "There is no row 'end=1'."
    assert in_flags("steps must be a whole number") == "--steps must be a whole number"


def test_an_error_is_one_line():
    with redirect_stderr(io.StringIO()) as complaint:
        status = main(["analyze", "pwt", "--columns", "Belgum"])
    assert status == 1 and complaint.getvalue().count("\n") == 1
    assert "Did you mean 'Belgium'?" in complaint.getvalue()
    print(complaint.getvalue())
