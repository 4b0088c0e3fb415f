from playwright.sync_api import expect


def test_a_search_from_a_phone_finds_accented_words_and_leads_to_the_section(site, visit):
    page = visit(f"{site}chapters/bibliografia.html", width=375)
    page.locator("button.search-button:visible").click()
    page.keyboard.type("variancia de greenwood\n")
    page.locator("#search-hits").get_by_role("link", name="A variância de Greenwood").first.click()
    page.wait_for_url(f"{site}chapters/04-kaplan-meier.html#a-variancia-de-greenwood")


def test_queries(site, visit):
    page = visit(f"{site}search.html")
    field, hits = page.locator("article input"), page.locator("#search-hits")
    status = page.locator("#search-status")

    def results(query):
        field.fill(query)
        return hits.inner_html()

    plain = results("sobrevivencia")
    expect(hits.locator("mark").first).to_have_text("sobrevivência", ignore_case=True)
    for spelling in ("sobrevivência", "SOBREVIVÊNCIA", "sobrevive\u0302ncia", " a sobrevivencia? "):
        assert results(spelling) == plain
    assert results("funções") == results("funcao") != ""
    assert "04-kaplan-meier.html" in results("sl.kaplan_meier")
    for absent in ("xyzw", "Weibull xyzw", "<img src=xyzw>", "(xyzw[\\"):
        assert results(absent) == ""
        expect(status).to_contain_text("Nenhuma seção")
    assert results(" ?! ") == ""
    expect(status).to_be_empty()
