"""The site's slides on a projector, and its downloads for the course."""

import pytest

FAULTS = """() => {
    const slide = Reveal.getCurrentSlide(), picture = slide.querySelector(".picture");
    const spills = [slide.scrollHeight - slide.clientHeight, slide.scrollWidth - slide.clientWidth];
    return Math.max(...spills) > 2
        || (picture !== null && picture.clientHeight < 300)
        || [...slide.querySelectorAll("img")].some((image) => !image.naturalWidth)
        || slide.querySelector(".katex-error, .math:not(:has(.katex)):not(math)") !== null;
}"""


@pytest.mark.parametrize("week", range(1, 6))
def test_every_slide_fits_with_its_pictures_and_maths(page, site, week):
    page.set_viewport_size({"width": 1920, "height": 1080})
    page.goto(f"{site}/course/kit/slides/week_{week}.html")
    page.wait_for_function("window.Reveal?.isReady()")
    count, faulty = page.evaluate("Reveal.getTotalSlides()"), []
    for k in range(1, count):
        page.evaluate(f"Reveal.slide({k})")
        faulty += [k + 1] * page.evaluate(FAULTS)
    assert count > 20 and faulty == []


def test_a_lab_s_first_download_is_the_student_copy(page, site):
    page.goto(f"{site}/course/01_simulate.html")
    with page.expect_download() as started:
        page.locator("main a[download]").first.click()
    text = started.value.path().read_text(encoding="utf-8")
    assert "NotImplementedError" in text and "by_rows" not in text
