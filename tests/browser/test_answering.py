"""Lists, questions and the lecture mode, none of which loads Python."""

import json
import re

import pytest
from playwright.sync_api import expect
from studying import BOTH_WIDTHS, MARKUP, answer, assert_is_sound, box, downloaded, verdict
from support import ROOT, read_notebook

import survlib as sl

LIST = "exercises/solutions/lista-5.html"
CHAPTER = "chapters/08-exponencial.html"


@BOTH_WIDTHS
def test_a_student_errs_gets_a_hint_answers_and_finds_it_all_again(site, student, width):
    page = student(site, width=width).open(LIST)
    # Exercise 17.2: exp(0.4 ± 1.96 × 0.15), and exp(0.2 / 0.5).
    expect(answer(page, "17.2 b", "")).to_contain_text("Ainda sem resposta")
    expect(answer(page, "17.2 b", "0,67")).to_contain_text("confira o sinal")
    expect(answer(page, "17.2 b", "1,49")).to_contain_text("✓ Certo")
    expect(answer(page, "17.2 a", "1.11; 1.49; 2")).to_contain_text("outra ordem")
    expect(answer(page, "17.1 b", MARKUP)).to_contain_text("Não entendi")
    box(page, "17.2 c").fill("79")
    page.locator(".answer-box textarea").first.fill(MARKUP)

    page.reload()
    expect(verdict(page, "17.2 b")).to_contain_text("✓ Certo")
    expect(verdict(page, "17.2 a")).to_contain_text("outra ordem")
    expect(box(page, "17.1 b")).to_have_value(MARKUP)
    expect(page.locator(".answer-box textarea").first).to_have_value(MARKUP)
    expect(box(page, "17.2 c")).to_have_value("79")
    expect(verdict(page, "17.2 c")).to_be_empty()
    box(page, "17.2 c").press("End")
    for key in ("2", "Tab", "Space"):
        page.keyboard.press(key)
    expect(verdict(page, "17.2 c")).to_contain_text("✓ Certo")
    assert_is_sound(page)


@pytest.mark.parametrize("number", range(1, 6))
def test_every_item_has_a_box_and_goes_into_the_notebook(site, student, number):
    page = student(site).open(f"exercises/solutions/lista-{number}.html")
    blank = read_notebook(ROOT / f"exercises/lista-{number}.ipynb")
    keys = re.findall(r'sl\.check\(\w+, "(.+)"\)', "\n".join(cell.source for cell in blank.cells))
    texts = ["; ".join(map(str, sl.Answer.from_key(key).values)) for key in keys]
    expect(page.locator(".answer-box input")).to_have_count(len(keys))
    page.locator(".answer-box input").evaluate_all(
        """(inputs, texts) => inputs.forEach((input, i) => {
          input.value = texts[i];
          input.form.requestSubmit();
        })""",
        texts,
    )
    expect(page.locator(".answer-box[data-status=right]")).to_have_count(len(keys))
    labels = page.locator(".answer-box label").all_text_contents()
    assert len(set(labels)) == len(labels)

    filled = read_notebook(downloaded(page.get_by_role("link", name="com o meu trabalho")))
    checks = [cell.source.rpartition("\n") for cell in filled.cells if "sl.check(" in cell.source]
    assert len(checks) == len(keys)
    for assignment, _, call in checks:
        names = {"sl": sl}
        exec(assignment, names)
        assert eval(call, names)


def test_what_is_no_number_goes_into_the_notebook_as_text(site, student):
    page = student(site).open(LIST)
    answer(page, "17.2 b", "__import__('os').abort()")
    page.locator(".answer-box textarea").first.fill(f"Como $t<5$, {MARKUP}")
    page.get_by_role("button", name="Baixe esta página").press("Enter")
    cells = read_notebook(downloaded(page.get_by_role("link", name=".ipynb"))).cells
    assert not any("sl.answer" in cell.source for cell in cells)
    (code,) = (cell.source for cell in cells if "abort" in cell.source)
    assert code.startswith("# Você digitou: __import__('os').abort()\ndez_graus = ...")
    (words,) = (cell.source for cell in cells if "$t<5$" in cell.source)
    assert "<img" not in words


@BOTH_WIDTHS
def test_a_wrong_option_gets_its_own_reason(site, student, width):
    page = student(site, width=width).open(CHAPTER)
    question = page.locator(".question", has_text="Qual é a mediana estimada?")
    said = question.get_by_role("status")
    question.get_by_role("button", name="Verificar").press("Enter")
    expect(said).to_contain_text("Escolha uma")
    question.get_by_role("radio", name="3.23").press("Space")
    page.keyboard.press("Enter")
    expect(said).to_contain_text("✗ Não é a (a). Esse valor vem de dividir o tempo total pelos")
    expect(said).not_to_contain_text("4.85")
    for key in ("ArrowDown", "ArrowDown", "Tab", "Enter"):  # 7 × log 2 = 4.85
        page.keyboard.press(key)
    expect(said).to_contain_text("✓ Certo.")

    page.reload()
    expect(question.get_by_role("radio", name="4.85")).to_be_checked()
    expect(said.locator("mjx-container").first).to_be_visible()
    expect(question.locator("details[open]")).to_have_count(0)
    assert_is_sound(page)


def test_every_chapter_has_multiple_choice_questions(html):
    pages = sorted(html.glob("chapters/[0-9]*.html"))
    assert len(pages) >= 18
    for page in pages:
        work = re.search(r'id="page-work">(.*?)</script>', page.read_text(encoding="utf-8"))
        ids = [question["id"] for question in json.loads(work[1])["questions"]]
        assert len(ids) >= 4, page.name
        assert all(name.startswith("choice:questao-") for name in ids), page.name


@BOTH_WIDTHS
def test_a_lecture_goes_by_arrow_keys_and_gives_the_page_back(site, student, width):
    page = student(site, width=width).open(CHAPTER)
    parts = page.locator("article :is(.objectives, .cell_output img, .sl-explorer, .question)")
    kinds = "parts => parts.map(part => part.className + part.id + (part.src ?? ''))"
    before = parts.evaluate_all(kinds)
    page.get_by_role("button", name="Modo aula").press("Enter")
    lecture = page.get_by_role("dialog", name="Modo aula")
    expect(lecture).to_contain_text("você saberá")

    shown = []
    for number in range(1, len(before) + 1):
        expect(lecture.locator(".lecture-bar [role=status]")).to_have_text(
            f"{number} de {len(before)}"
        )
        part = lecture.locator(".objectives, img, .sl-explorer, .question")
        shown += part.evaluate_all(kinds)
        expect(part).to_be_in_viewport(ratio=0.95 if width > 375 else 0.7)
        if lecture.get_by_role("slider").count():
            note = lecture.locator(".sl-note").inner_text()
            page.keyboard.press("Tab")
            page.keyboard.press("ArrowRight")
            expect(lecture.locator(".sl-note")).not_to_have_text(note, use_inner_text=True)
            page.keyboard.press("PageDown")
        else:
            page.keyboard.press("ArrowRight")
    assert shown == before
    size = lecture.locator(".question").evaluate("q => parseFloat(getComputedStyle(q).fontSize)")
    assert size >= (24 if width > 375 else 17)

    page.keyboard.press("ArrowLeft")
    page.reload()
    expect(lecture).to_contain_text(f"{len(before) - 1} de {len(before)}")
    page.keyboard.press("Escape")
    expect(lecture).to_have_count(0)
    assert parts.evaluate_all(kinds) == before


def test_the_page_on_installing_names_the_sites_own_wheel(site, student):
    page = student(site).open("chapters/instalacao.html")
    expect(page.locator("pre", has_text="ENDEREÇO")).to_have_count(0)
    commands = "\n".join(page.locator("article pre").all_text_contents())
    (address,) = set(re.findall(r'http[^"]+', commands))
    assert address == page.locator("article a[download]").evaluate("link => link.href")
    assert page.request.get(address).body().startswith(b"PK")
