"""What the browser keeps: its page, its file, and all that can go wrong with either."""

import json

import nbformat
import pytest
from playwright.sync_api import expect
from studying import (
    BOTH_WIDTHS,
    MARKUP,
    answer,
    assert_is_sound,
    box,
    cell_with,
    downloaded,
    pick,
    progress_file,
    verdict,
)
from support import ROOT

from survlib.course.cli import main

LIST = "exercises/solutions/lista-5.html"
RATIO, DECILE = "answer:lista-5/4ebbaaee", "answer:lista-5/145d6910"  # items 17.2 b and c
DENIED = """Object.defineProperty(window, "localStorage", {
  get() { throw new DOMException("", "SecurityError"); },
})"""
FILL = """() => {
  for (let size = 1 << 22, key = 0; size >= 1; ) {
    try { localStorage.setItem(`other-${key++}`, "x".repeat(size)); } catch { size >>= 1; }
  }
}"""


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def exported(page):
    return json.loads(downloaded(button(page, "Exportar")).read_bytes())["entries"]


@BOTH_WIDTHS
def test_progress_is_shown_exported_cleared_and_imported_elsewhere(site, student, width):
    page = student(site, width=width).open(LIST)
    answer(page, "17.2 b", "1,49")
    answer(page, "17.2 c", MARKUP)
    page.get_by_role("link", name="Meu progresso").press("Enter")
    expect(page.get_by_text("1 resposta certa, de")).to_be_visible()
    expect(page.get_by_role("link", name="17.2 c: não verificada")).to_be_visible()
    file = downloaded(button(page, "Exportar")).read_bytes()

    for name, count in (("Cancelar", "1 resposta certa"), ("Apagar", "0 respostas certas")):
        button(page, "Apagar tudo").press("Enter")
        button(page, name).press("Enter")
        expect(page.locator(".progress-total")).to_contain_text(count)
    assert page.evaluate("Object.keys(localStorage).filter(key => key.includes('survlib'))") == []
    button(page, "Desfazer").press("Enter")
    expect(page.locator(".progress-total")).to_contain_text("1 resposta certa")

    page = student(site, width=width).open("progresso.html")
    pick(button(page, "Importar"), f"{MARKUP}.json", file)
    expect(page.get_by_text(f"Importei 2 itens de “{MARKUP}.json”")).to_be_visible()
    address = page.get_by_role("link", name="17.2 b: certa").get_attribute("href")
    assert_is_sound(page)
    page.goto(address)
    expect(verdict(page, "17.2 b")).to_contain_text("✓ Certo")
    expect(box(page, "17.2 b")).to_be_in_viewport()
    expect(box(page, "17.2 c")).to_have_value(MARKUP)


def test_an_import_replaces_nothing_unasked_and_keeps_what_it_does_not_know(site, student):
    page = student(site).open(LIST)
    answer(page, "17.2 b", "1,49")
    page.goto(f"{site}progresso.html")
    entries = {name: {"text": "7", "checked": True} for name in (RATIO, DECILE, "answer:gone/1")}
    for choice, kept in (("A deste navegador", "1,49"), ("A do arquivo", "7")):
        pick(button(page, "Importar"), "progresso.json", progress_file(entries))
        button(page, choice).press("Enter")
        assert exported(page) == entries | {RATIO: {"text": kept, "checked": True}}
    expect(page.get_by_text("Há ainda 1 item de outra edição")).to_be_visible()


def test_a_file_of_version_1_opens_whole(site, student):
    page = student(site).open("progresso.html")
    file = (ROOT / "tests/release/progress-1.json").read_bytes()
    pick(button(page, "Importar"), "progresso.json", file)
    expect(page.locator(".progress-total")).to_contain_text("2 respostas certas")
    expect(page.get_by_text("de outra edição")).to_have_count(0)
    texts = {name: entry["text"] for name, entry in json.loads(file)["entries"].items()}
    assert {name: entry["text"] for name, entry in exported(page).items()} == texts


def test_a_bad_file_changes_nothing(site, student):
    page = student(site).open("progresso.html")
    good = {RATIO: {"text": "1,49", "checked": True}}
    pick(button(page, "Importar"), "bom.json", progress_file(good))
    other = {DECILE: {"text": "792"}}
    bad = [
        (progress_file(other)[:-9], "danificado"),
        (b"\xff\x00PK", "danificado"),
        (b"null", "danificado"),
        ((ROOT / "exercises/lista-5.ipynb").read_bytes(), "não é um progresso"),
        (progress_file([]), "danificado"),
        (progress_file(other | {RATIO: {"text": 1}}), "danificado"),
        (progress_file(other | {"__proto__": {"text": "x"}}), "danificado"),
        (progress_file(other, version=2), "versão mais nova"),
        (progress_file({DECILE: {"text": "9" * 11_000_000}}), "mais de 10 MB"),
    ]
    for number, (content, reason) in enumerate(bad):
        pick(button(page, "Importar"), f"{number}.json", content)
        expect(page.get_by_text(f"Não importei “{number}.json”")).to_contain_text(reason)
    assert exported(page) == good


def test_a_file_too_large_for_the_storage_is_not_half_imported(site, student):
    page = student(site).open("progresso.html")
    entries = {RATIO: {"text": "1,49"}, "text:a/b": {"text": "x" * 6_000_000}}
    pick(button(page, "Importar"), "grande.json", progress_file(entries))
    expect(page.get_by_text("Não importei “grande.json”")).to_contain_text("Nada foi alterado")
    assert exported(page) == {}


@BOTH_WIDTHS
@pytest.mark.parametrize(("fault", "words"), [("denied", "não deixa"), ("full", "Acabou o espaço")])
def test_without_storage_all_else_works_and_the_work_can_be_taken(
    site, student, width, fault, words
):
    someone = student(site, width=width)
    if fault == "denied":
        someone.context.add_init_script(DENIED)
    page = someone.open(LIST)
    if fault == "full":
        page.evaluate(FILL)
    expect(answer(page, "17.2 b", "1,49")).to_contain_text("✓ Certo")
    expect(page.locator(".work-notice")).to_contain_text(words)

    page.locator(".theme-switch-button:visible").press("Enter")
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")

    with page.expect_event("dialog") as leaving:
        page.evaluate("setTimeout(() => location.assign('lista-4.html'))")
    assert leaving.value.type == "beforeunload"
    leaving.value.dismiss()
    assert exported(page) == {RATIO: {"text": "1,49", "checked": True}}
    answer(page, "17.2 c", "792")
    again = downloaded(button(page, "Exportar o meu trabalho"))
    assert json.loads(again.read_bytes())["entries"].keys() == {RATIO, DECILE}


def test_two_tabs_show_and_keep_each_others_work(site, student):
    someone = student(site)
    first, second, progress = (someone.open(page) for page in (LIST, LIST, "progresso.html"))
    answer(first, "17.2 b", "0,67")
    answer(second, "17.2 c", "792")
    expect(verdict(second, "17.2 b")).to_contain_text("confira o sinal")
    expect(second.locator(".work-notice")).to_contain_text("outra aba")
    answer(second, "17.2 b", "1,49")
    expect(box(first, "17.2 b")).to_have_value("1,49")
    expect(progress.locator(".progress-total")).to_contain_text("2 respostas certas")
    assert exported(progress).keys() == {RATIO, DECILE}


def test_progress_survives_a_new_edition_and_stays_in_its_book(small_book, serve, student):
    """The book has the first release's settings, and hides its solutions."""
    path = small_book.folder / "exercises/solutions/lista.ipynb"
    new = nbformat.v4

    def item(title, value):
        code = f"import survlib as sl\nx = {value}\nsl.answer(x, 0.1)"
        solution = new.new_code_cell(code, metadata={"tags": ["solution"]})
        return [new.new_markdown_cell(f"## Exercício {title}: conta"), solution]

    def publish(*cells):
        notebook = new.new_notebook(cells=[new.new_markdown_cell("# Lista"), *cells])
        small_book.write("exercises/solutions/lista.ipynb", nbformat.writes(notebook))
        assert main(["execute", str(path)]) == 0
        small_book.build("--no-solutions")

    small_book.contents("exercises/solutions/lista")
    given, one, two = new.new_code_cell("n = 1"), item("1.1", 3), item("1.2", 4)
    publish(given, *one, *two)
    someone = student(serve(small_book.folder / "_build") + "html/")
    page = someone.open("exercises/solutions/lista.html")
    expect(answer(page, "1.1", "3")).to_contain_text("✓ Certo")
    expect(answer(page, "1.2", "5")).to_contain_text("não está certo")
    page.goto(f"{someone.site}progresso.html")
    edit = {f"code:lista/{given.id}": {"text": "n = 2"}}
    pick(button(page, "Importar"), "progresso.json", progress_file(edit))
    expect(page.get_by_role("link", name="1 célula editada")).to_be_visible()

    two[1].source = two[1].source.replace("x = 4", "x = 5")
    publish(new.new_code_cell("m = 0"), *item("1.0", 9), *two, given, *one)
    page.goto(f"{someone.site}exercises/solutions/lista.html?new")
    expect(box(page, "1.0")).to_have_value("")
    expect(verdict(page, "1.1")).to_contain_text("✓ Certo")
    expect(verdict(page, "1.2")).to_contain_text("✓ Certo")
    expect(cell_with(page, "n = 1").get_by_role("textbox")).to_have_value("n = 2")

    small_book.site.rename(small_book.site.with_name("another"))
    page.goto(page.url.replace("/html/", "/another/"))
    expect(box(page, "1.1")).to_have_value("")
