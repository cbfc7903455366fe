"""The slides follow the syllabus, and all that they take from the chapters is there."""

import sys
from pathlib import Path

import pytest

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "nbs" / "_tools"))

import course
import course_slides


@pytest.mark.parametrize("week", course.weeks())
def test_a_lecture_has_notes_pictures_and_a_question_every_quarter_of_an_hour(week):
    _, slides = course_slides.deck(week)
    plan, parts = course_slides.plan(week), list(dict.fromkeys(s.part for s in slides[1:]))
    assert sum(minutes for minutes, _ in plan) == 110
    for (minutes, what), part in zip(plan, parts, strict=True):
        own = [slide for slide in slides if slide.part == part]
        assert what in own[0].notes
        assert sum(slide.title == "Question" for slide in own) >= minutes // 15, part
    assert [s.title for s in slides if not s.notes.split("\n\n")[-1]] == []
    assert not any(sign in s.text + s.notes for s in slides for sign in ("{{", "![", " nan "))
    assert sum(slide.picture.startswith(b"\x89PNG") for slide in slides) >= 3


def test_a_figure_that_has_left_its_section_is_missed():
    with pytest.raises(LookupError, match="figure 9 of paper/05_equilibria#Theorem 2"):
        course_slides.stored_figure("paper/05_equilibria#Theorem 2", 9)
