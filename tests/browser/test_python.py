"""Python in the page, as a student meets it. It takes seconds to start, so each test does much."""

import io
import socket
import threading

import openpyxl
import pytest
from playwright.sync_api import expect
from studying import (
    ANYWHERE,
    BOTH_WIDTHS,
    MARKUP,
    SLOW,
    answer,
    assert_is_sound,
    cell_with,
    downloaded,
    pick,
    progress_file,
    run,
    start_python,
    wait_for_python,
)
from support import read_notebook

CHAPTER = "chapters/08-exponencial.html"
LIST = "exercises/solutions/lista-5.html"


@BOTH_WIDTHS
def test_a_student_edits_cells_stops_a_loop_and_goes_on(site, student, pyodide, width):
    someone = student(site, width=width, pyodide=pyodide)
    page = someone.open(CHAPTER)
    expect(page.get_by_role("button", name="Executar baixa até")).to_be_in_viewport(ratio=1)
    assert someone.fetched == []
    start_python(page)
    data, figure = cell_with(page, "electronic_equipment"), cell_with(page, "upto=55")

    # S is 3/4 after the first of four, and half of that after the next event, with two at risk.
    sample = 'dados = sl.Lifetimes.parse("2 3+ 5 9")'
    table = run(data, f"{sample}\nsl.kaplan_meier(dados).table")
    expect(table.get_by_role("cell", name="0.3750")).to_be_visible()
    expect(data.get_by_text("30 observações")).to_be_hidden()
    assert not any("matplotlib" in name for name in someone.fetched)

    assert run(figure).locator("img").evaluate("image => image.naturalWidth") > 600
    assert any("matplotlib" in name for name in someone.fetched)
    expect(run(figure, 'print(plt.rcParams["figure.dpi"], len(dados))')).to_have_text("130.0 4")
    data.get_by_role("textbox").press("End")
    page.keyboard.type(" ")
    expect(figure).to_contain_class("stale")
    page.keyboard.press("Backspace")
    expect(figure).not_to_contain_class("stale")
    explorer = run(figure, "sl.explore.two_estimators()")
    note = explorer.locator(".sl-note").inner_text()
    explorer.get_by_role("slider").press("End")
    expect(explorer.locator(".sl-note")).not_to_have_text(note, use_inner_text=True)

    said = run(figure, f'import warnings\nwarnings.warn("{MARKUP}")\nsl.kaplan_meier(3)')
    expect(said.locator(".warned").first).to_have_text(f"Aviso: {MARKUP}")
    expect(said.locator(".failed")).to_contain_text("Na linha 3")
    expect(said.locator(".failed")).to_contain_text("DataError: Os dados devem ser")
    expect(run(figure, 'while True:\n    print("de novo")')).to_contain_text("Interrompi a célula")

    looping = run(figure, 'print("antes")\nwhile True:\n    pass', wait=False)
    expect(looping).to_have_text("antes", timeout=SLOW)
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(figure.get_by_role("status")).to_have_text("Interrompida.")
    below = page.locator(f"#{figure.get_attribute('id')}").locator(
        "xpath=following::div[@data-state][1]"
    )
    expect(run(below, "dados.time.sum().item()")).to_have_text("19.0")
    expect(below.get_by_role("status")).to_contain_text("Rodou sem o código")

    below.get_by_role("textbox").fill("1 / 0")
    figure.get_by_role("button", name="Voltar ao original").press("Enter")
    page.get_by_role("button", name="Executar tudo").dblclick()
    page.get_by_role("button", name="Ir até ela").click(timeout=SLOW)
    expect(below.get_by_role("textbox")).to_be_focused()

    page.reload()
    expect(data).to_have_attribute("data-state", "idle")
    expect(data.get_by_role("textbox")).to_have_value(f"{sample}\nsl.kaplan_meier(dados).table")
    notebook = read_notebook(downloaded(page.get_by_role("button", name="minhas edições")))
    assert notebook.cells[2].source.startswith(sample)
    data.get_by_role("button", name="Voltar ao original").press("Enter")
    assert "electronic_equipment" in data.get_by_role("textbox").input_value()
    data.get_by_role("button", name="Desfazer").press("Enter")
    assert sample in data.get_by_role("textbox").input_value()
    assert_is_sound(page)


def test_a_lists_working_cells_and_imported_code(site, student, pyodide):
    someone = student(site, width=375, pyodide=pyodide)
    page = someone.open("progresso.html")
    code = {"work:lista-5/08810cb5": "marca = 1", "code:lista-5/f0cf898b": "1 / 0"}
    entries = {name: {"text": text, "imported": False} for name, text in code.items()}
    pick(page.get_by_role("button", name="Importar"), "colega.json", progress_file(entries))
    expect(page.get_by_text("só roda quando você o executar")).to_be_visible()
    page.goto(site + LIST)
    first, second = (page.locator(".exercise-item .cell").nth(i) for i in (0, 1))
    expect(first.get_by_role("textbox")).to_have_value("marca = 1")
    expect(first.get_by_role("status")).to_contain_text("Código importado")
    assert someone.fetched == []

    start_python(page)
    page.get_by_role("button", name="Executar tudo").press("Enter")
    wait_for_python(page)
    expect(run(second, 'len(laringe), "marca" in dir()')).to_have_text("(90, False)")
    run(first)
    expect(run(second)).to_have_text("(90, True)")

    # A solution runs, and leaves nothing to the student's cells; nor does an error stop them.
    page.locator("details.solution summary").first.press("Enter")
    expect(run(cell_with(page, "leucemia = "))).to_have_text("Resposta: 1.529; 0.398")
    expect(run(first, "efeito")).to_contain_text("NameError")
    result = run(second, "np.exp(0.4 + np.array([0, -1.96, 1.96]) * 0.15)").inner_text()
    expect(answer(page, "17.2 a", result)).to_contain_text("✓ Certo")

    sources = [
        cell.source for cell in read_notebook(downloaded(page.locator(".download-list"))).cells
    ]
    assert sources[sources.index("efeito") + 1].startswith("efeito = ...")
    assert any(source.startswith("lubrificante = [1.49") for source in sources)
    assert not any("matplotlib" in name for name in someone.fetched)


@BOTH_WIDTHS
def test_a_students_own_file_is_read_on_the_device(site, student, pyodide, width):
    someone = student(site, width=width, pyodide=pyodide)
    page = someone.open("chapters/seus-dados.html")
    choose = page.get_by_role("button", name="Escolher um arquivo")
    reading, last = cell_with(page, "sl.read(arquivo)"), cell_with(page, "meus.summary()")
    pick(choose, "dados.sav", b"")
    expect(page.locator(".own-file")).to_contain_text("salve a planilha como CSV ou xlsx")

    rows = [["tempo", "evento", MARKUP], [7531, 1, MARKUP], [8, 0, "b"], [9, 1, "b"]]
    if width == 375:
        name, content = (
            f'{MARKUP}"); 1 \\ ção.csv',
            "\n".join(";".join(map(str, row)) for row in rows).encode(),
        )
    else:
        name, workbook, stream = "pacientes.xlsx", openpyxl.Workbook(), io.BytesIO()
        for row in rows:
            workbook.active.append(row)
        workbook.save(stream)
        content = stream.getvalue()
    pick(choose, name, content)
    expect(reading.locator(".live")).to_contain_text("3 observações: 2 eventos", timeout=SLOW)
    expect(reading.locator(".live")).to_contain_text(MARKUP)
    assert not any("matplotlib" in name for name in someone.fetched)

    if width == 1280:
        code = reading.get_by_role("textbox").input_value()
        reading.get_by_role("textbox").fill(
            code.replace("(arquivo)", f"(arquivo, group={MARKUP!r})")
        )
        saved = run(last, 'meus.summary().save("tabela.csv")\nmeus.summary()')
        expect(saved.get_by_role("columnheader", name=MARKUP)).to_be_visible()
        file = downloaded(saved.get_by_role("button", name="Baixar tabela.csv"))
        assert "Observações" in file.read_text(encoding="utf-8-sig")
        example = run(cell_with(page, "arquivo.read_text"))
        expect(example).to_contain_text("Estudo simulado")

    assert {request.method for request in someone.requests} == {"GET"}
    assert "7531" not in page.evaluate("JSON.stringify(localStorage)")
    assert_is_sound(page)


@pytest.fixture
def broken_download():
    """The address of a server that promises a megabyte, and hangs up after a little."""
    with socket.create_server(("127.0.0.1", 0)) as server:

        def hang_up():
            with server.accept()[0] as client:
                client.recv(65536)
                head = "HTTP/1.1 200 OK\r\nAccess-Control-Allow-Origin: *\r\nContent-Length: 999999"
                client.sendall(f"{head}\r\n\r\n".encode() + bytes(50_000))

        threading.Thread(target=hang_up, daemon=True).start()
        yield f"http://127.0.0.1:{server.getsockname()[1]}/"


def test_a_download_that_fails_says_so_and_can_be_tried_again(
    site, student, pyodide, broken_download
):
    someone = student(site, width=375, pyodide=pyodide)
    page = someone.open(CHAPTER)
    notice, cell = page.locator(".work-notice"), cell_with(page, "electronic_equipment")

    def abort(route):
        route.abort()

    def send(**response):
        return lambda route: route.fulfill(**{"headers": ANYWHERE} | response)

    someone.faults = {"": abort}
    start_python(page)
    expect(notice).to_contain_text("Não consegui baixar o Python")
    cut_short = (pyodide / "pyodide.asm.wasm").read_bytes()[:100_000]
    for someone.faults in (
        {"pyodide.asm.wasm": send(status=302, headers=ANYWHERE | {"Location": broken_download})},
        {"pyodide.asm.wasm": send(body=cut_short)},
        {"pyodide-lock": send(body="<html>Entre na rede da universidade</html>")},
        {"pyodide.asm.mjs": abort},
        {"scipy": send(status=503)},
    ):
        run(cell, "6 * 7")
        expect(notice).to_contain_text("Não consegui baixar o Python")
        expect(cell.get_by_role("textbox")).to_have_value("6 * 7")

    someone.faults = {"matplotlib": abort}
    notice.get_by_role("button", name="Tentar de novo").press("Enter")
    expect(cell.locator(".live")).to_have_text("42", timeout=SLOW)
    expect(run(cell, "plt.plot([1, 2]);")).to_contain_text(
        "Não consegui baixar o pacote matplotlib"
    )
    someone.faults = {}
    expect(run(cell).locator("img")).to_be_visible()
    expect(run(cell, "import lifelines")).to_contain_text("não tem o módulo 'lifelines'")
    expect(run(cell, "import mpmath\nprint(mpmath.mpf(2) ** 3)")).to_have_text("8.0")


def test_a_site_with_its_own_copy_needs_no_other_address(small_book, serve, student, pyodide):
    code = (
        'import survlib as sl\nmodelo = sl.cox(sl.load("larynx"), "age")\nsl.plot.forest(modelo);'
    )
    above = [("1 / 0", "raises-exception"), ("while True: pass", "skip-execution")]
    small_book.notebook("chapters/aula.ipynb", "# Aula", *above, ("x = 1", "remove-cell"), code)
    small_book.contents("chapters/aula")
    small_book.build("--pyodide", str(pyodide))
    page = student(serve(small_book.site)).open("chapters/aula.html")
    start_python(page)
    cell = cell_with(page, "sl.cox")
    expect(run(cell).locator("img")).to_be_visible()
    expect(run(cell, "x")).to_have_text("1")
    expect(run(cell, "import sympy")).to_contain_text("não está disponível neste site")
