import pytest
from playwright.sync_api import expect
from support import NOTEBOOKS, ROOT, read_notebook

import survlib as sl

PHONE = {"width": 375, "height": 667}


def explorers_in(path):
    code = [cell.source for cell in read_notebook(path).cells if cell.cell_type == "code"]
    return "".join(code).count("sl.explore.")


@pytest.mark.parametrize("size", [PHONE, {}], ids=["phone", "desktop"])
@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_page_renders_and_each_slider_redraws(site, visit, path, size):
    page = visit(site + path.relative_to(ROOT).with_suffix(".html").as_posix(), **size)
    page.evaluate("window.MathJax?.startup.promise")
    expect(page.locator(".math:not(:has(mjx-container)), mjx-merror")).to_have_count(0)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert all(len(img.get_attribute("alt")) > 40 for img in page.locator("article img").all())

    explorers = page.locator(".sl-explorer").all()
    assert len(explorers) == explorers_in(path)
    for explorer in explorers:
        picture = explorer.locator(".sl-picture")
        for label in explorer.locator("label").all():
            slider, drawing, value = (
                label.locator("input"),
                picture.inner_html(),
                label.inner_text(),
            )
            at_the_end = slider.input_value() == slider.get_attribute("max")
            slider.press("ArrowLeft" if at_the_end else "ArrowRight")
            assert picture.inner_html() != drawing
            assert label.inner_text() != value
            assert label.inner_text().strip().endswith(slider.get_attribute("aria-valuetext"))
        top, controls = picture.bounding_box(), explorer.locator(".sl-controls").bounding_box()
        assert controls["y"] + controls["height"] - top["y"] < PHONE["height"] - 50


def test_a_dragged_slider_shows_the_frame_that_python_computes(site, visit):
    page = visit(f"{site}chapters/04-kaplan-meier.html", **PHONE)
    explorer = page.get_by_role("group", name="Três intervalos para a mesma estimativa")
    size, level, instant = explorer.locator("input").all()
    size.drag_to(size, source_position={"x": 8, "y": 14}, target_position={"x": 312, "y": 14})
    level.press("Home")
    instant.fill("2")
    expected = sl.explore.intervals().scene(n=320, level=0.8, t=9).note
    assert explorer.locator(".sl-note").inner_text() == expected


def test_the_address_leads_to_the_front_page_and_the_menu_opens_on_a_phone(site, visit):
    page = visit(site, **PHONE)
    page.wait_for_url("**/chapters/index.html")
    page.locator("button.primary-toggle:visible").click()
    page.get_by_role("link", name="4. O estimador de Kaplan–Meier").click()
    expect(page.locator("article")).to_contain_text("Greenwood em t = 47, com o survlib: 0.0100")


def test_solutions_are_folded_and_the_list_downloads(site, visit):
    page = visit(f"{site}exercises/solutions/lista-1.html", **PHONE)
    expect(page.get_by_text("Que fração dos aparelhos completa")).to_be_visible()
    solution = page.locator("details.solution", has_text="Resposta: 0.368")
    expect(page.locator("details.solution[open], details.solution details.solution")).to_have_count(
        0
    )
    expect(solution.get_by_text("Resposta: 0.368")).to_be_hidden()
    solution.locator("summary").click()
    expect(solution.get_by_text("Resposta: 0.368")).to_be_visible()
    with page.expect_download() as download:
        page.get_by_role("link", name="Baixar a lista").click()
    assert read_notebook(download.value.path()) == read_notebook(ROOT / "exercises/lista-1.ipynb")
