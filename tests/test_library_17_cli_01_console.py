"""Exported from nbs/library/17_cli/01_console.ipynb. Edit the notebook, not this file."""

from cmar._cli.console import as_flag, error_in_flags, in_flags
from cmar._util.checks import refusal


def test_messages_name_flags():
    assert as_flag("where", {"unit": "per cent"}) == "--where 'unit=per cent'"
    assert as_flag("rows", ["a", "-b"]) == "--rows=a --rows=-b"
    assert in_flags("Pass dayfirst=True or dayfirst=False.") == "Pass --dayfirst or --no-dayfirst."
    assert (
        in_flags("Pass decimal=',' or pick with rows=.")
        == "Pass --decimal ',' or pick with --rows."
    )
    assert in_flags("There is no row 'end=1'.") == "There is no row 'end=1'."
    assert (
        error_in_flags(refusal("steps", "be a number of rows"))
        == "--steps must be a number of rows."
    )
