"""Exported from nbs/library/03_display/06_words.ipynb. Edit the notebook, not this file."""

from cmar._display.words import equation, joined


def test_a_list_accounts_for_every_item():
    assert [joined("abcde"[:k], 2) for k in range(5)] == [
        "", "a", "a and b", "a, b and c", "a, b and 2 more",
    ]  # fmt: skip


def test_equations_read_as_written():
    assert (
        equation([1, 0, -0.9312], ["Belgium", "Germany", "Austria"], 2) == "Belgium - 0.93 Austria"
    )
    assert equation([-1, 0.99999, 0.5], ["a", "b", ""]) == "-a + 1.000 b + 0.5"
    assert equation([1, -2e-9], [2020, "oil - gas"]) == "[2020] - 2e-09 [oil - gas]"
    assert equation([0, 0], "ab") == "0"
