import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect
from support import ROOT, read_notebook

import survlib as sl

PHONE = {"width": 375, "height": 667}


@pytest.mark.parametrize("size", [PHONE, {}], ids=["phone", "desktop"])
def test_the_address_leads_to_a_slider_on_the_first_screen(site, visit, size):
    page = visit(site, **size)
    page.wait_for_url(f"{site}chapters/index.html")
    slider, note = page.get_by_role("slider").first, page.locator(".sl-note").first
    expect(slider).to_be_in_viewport(ratio=1)
    before = note.inner_text()
    slider.press("ArrowRight")
    expect(note).not_to_have_text(before, use_inner_text=True)


def test_a_dragged_slider_shows_the_frame_that_python_computes(site, visit):
    page = visit(f"{site}chapters/04-kaplan-meier.html", **PHONE)
    explorer = page.get_by_role("group", name="Três intervalos para a mesma estimativa")
    size, level, instant = explorer.locator("input").all()
    size.drag_to(size, source_position={"x": 8, "y": 14}, target_position={"x": 312, "y": 14})
    level.press("Home")
    instant.fill("2")
    expected = sl.explore.intervals().scene(n=320, level=0.8, t=9).note
    assert explorer.locator(".sl-note").inner_text() == expected


def test_the_menus_open_on_a_phone_and_a_chapter_has_its_parts_marked(site, visit):
    page = visit(f"{site}chapters/index.html", **PHONE)
    page.locator("button.primary-toggle:visible").click()
    page.get_by_role("link", name="4. O estimador de Kaplan–Meier").click()
    expect(page.locator("article")).to_contain_text("Greenwood em t = 47, com o survlib: 0.0100")
    page.wait_for_load_state()
    expect(page.locator(".objectives")).to_contain_text("você saberá")
    expect(page.locator(".report").first).to_contain_text("Em um relatório: A sobrevivência")
    expect(page.locator(".caption-figura").first).to_contain_text("Figura 4.1.")
    page.locator("button.secondary-toggle").click()
    page.get_by_role("dialog").get_by_role("link", name="Erros comuns").click()
    expect(page.get_by_role("dialog")).to_have_count(0)
    expect(page.get_by_role("heading", name="Erros comuns")).to_be_in_viewport()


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


def test_the_serve_command_shows_the_site(book, visit):
    command = [sys.executable, "-m", "survlib", "serve", book, "--no-build", "--port=0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())
            assert address, "the server did not start"
            page = visit(f"{address[0]}chapters/bibliografia.html")
            expect(page.locator("article h1")).to_contain_text("Bibliografia")
        finally:
            server.terminate()
