"""From docstrings to the page, on a made-up family of results and in a small real book."""

import json
from dataclasses import dataclass
from functools import cached_property

import pytest
from bs4 import BeautifulSoup
from sphinx.cmd.build import build_main

import survlib as sl
from survlib.course.site import docstrings, reference


@dataclass(frozen=True)
class Base:
    """A base.

    Atributos:
        low, high: os limites.
    """

    low: float
    high: float
    _secret: int

    def width(self, *, kind: str = "log") -> float:
        """Mede o intervalo.

        Parâmetros:
            kind: a escala.

        Devolve: a largura.
        """


@dataclass(frozen=True)
class Toy(Base):
    """Um resultado de `sl.toy`."""

    def width(self, *, kind: str = "log") -> float: ...

    @cached_property
    def centre(self):
        """O ponto médio."""

    @classmethod
    def parse(cls, text):
        """Lê um texto."""


class Other(Base):
    """Outro resultado."""


def toy(data: list, law: type = sl.Weibull, /, *more: int, kind: str = "log-log") -> Toy:
    """Vale a*b*c, _x_, <b>y</b>, $1 e $2, [a](b), 1 & 2 e `p * q`.

    # Isto não é um título, e segue
    na linha de baixo.

        S(t) = exp(−H(t))

    - um item que
      continua;
    - outro.

    Parâmetros:
        data, law: os dados
            e a família.

    Devolve: um `sl.Toy`.
    Veja: capítulos 4 e 18, capítulo 9 e apêndice "Seus
        dados".

    Exemplo:
        >>> x = 1
        >>> x + 1
        2

        E depois:

        >>> for y in "ab":
        ...     x += 1
    """


FRAME = """# Referência

(ref-um)=
## Um

<!-- reference: sl.toy
sl.Toy sl.Other -->

## O que todos têm

<!-- reference: sl.Toy&sl.Other -->
"""
SETTINGS = """
extensions = ["myst_parser", "sphinx_design", "survlib.course.site.reference",
              "survlib.course.site.search"]
myst_enable_extensions = ["colon_fence", "dollarmath"]
templates_path = ["."]
exclude_patterns = ["_build", "09-*"]
"""


@pytest.fixture(scope="module", autouse=True)
def exported():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sl, "__all__", [*sl.__all__, "toy", "Toy", "Other"])
        for thing in (toy, Toy, Other):
            patch.setattr(sl, thing.__name__, thing, raising=False)
        yield


def build(folder, frame):
    pages = ["04-quatro", "18-dezoito", "seus-dados"]
    contents = "\n".join(["# Capa\n```{toctree}", *pages, "referencia", "```"])
    files = {f"{page}.md": "# Título\n" for page in [*pages, "09-fora-do-livro"]}
    files |= {"search.html": "", "conf.py": SETTINGS, "index.md": contents, "referencia.md": frame}
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return build_main(["-q", "-n", "-W", "--keep-going", str(folder), str(folder / "_build")])


@pytest.fixture(scope="module")
def site(tmp_path_factory, exported):
    folder = tmp_path_factory.mktemp("book")
    assert build(folder, FRAME) == 0
    return folder / "_build"


@pytest.fixture(scope="module")
def page(site):
    return BeautifulSoup((site / "referencia.html").read_text(encoding="utf-8"), "html.parser")


def texts(page, selector):
    return [element.get_text().strip() for element in page.select(selector)]


def test_a_signature_is_what_a_student_types(page):
    assert texts(page, "#api-toy .api-signature") == [
        'sl.toy(data, law=sl.Weibull, /, *more, kind="log-log")'
    ]


def test_a_function_without_parameters_still_shows_its_parentheses():
    assert "`sl.datasets()`" in reference.expand("<!-- reference: sl.datasets -->", [])


def test_a_result_shows_no_constructor_and_no_private_field(page):
    assert texts(page, "#api-tipo-toy .api-signature") == ["sl.Toy.parse(text)"]
    assert texts(page, "#api-tipo-toy li") == [".centre: o ponto médio."]
    assert "_secret" not in page.get_text()


def test_text_is_not_read_as_markdown(page):
    assert texts(page, "#api-toy > p")[:2] == [
        "Vale a*b*c, _x_, <b>y</b>, $1 e $2, [a](b), 1 & 2 e p * q.",
        "# Isto não é um título, e segue na linha de baixo.",
    ]


def test_lists_formulas_and_parameters_keep_their_shape(page):
    assert texts(page, "#api-toy .api-formula") == ["S(t) = exp(−H(t))"]
    assert texts(page, "#api-toy li") == [
        "um item que continua;",
        "outro.",
        "data, law: os dados e a família.",
    ]


def test_an_example_is_code_to_copy_with_its_output_apart(page):
    parts = ["Exemplo", "x = 1\nx + 1", "2", "E depois:", 'for y in "ab":\n    x += 1']
    assert texts(page, ".api-example > *") == parts


def test_only_the_pages_that_the_book_has_are_links(page):
    links = {a.get_text(): a["href"] for a in page.select("#api-toy p a")}
    assert links == {
        "sl.Toy": "#api-tipo-toy",
        "4": "04-quatro.html",
        "18": "18-dezoito.html",
        "apêndice “Seus dados”": "seus-dados.html",
    }
    assert "capítulo 9" in page.get_text()


def test_inherited_members_are_written_once_and_linked_to(page):
    assert page.get_text().count(".low, .high: os limites.") == 1
    assert page.get_text().count("Mede o intervalo.") == 1
    (link,) = page.select("#api-tipo-other p a")
    assert link.get_text() == "“O que todos têm”"
    assert page.select_one(link["href"]).find_parent("section")["id"] == "o-que-todos-tem"
    assert "a largura" in page.select_one("#api-tipo-base-width").get_text()


def test_the_search_leads_to_an_entrys_stable_anchor(site):
    script = (site / "searchindex.js").read_text(encoding="utf-8")
    sections = json.loads(script.removeprefix("const SECTIONS = ").rstrip(";\n"))
    addresses = {section["title"]: section["address"] for section in sections}
    assert addresses["sl.toy"] == "referencia.html#api-toy"
    assert addresses["sl.Toy"] == "referencia.html#api-tipo-toy"


def test_a_page_without_markers_stays_as_it_is():
    page = "# Referência\n\n<!-- um comentário -->\n\n**`sl.load(name)`**\\\nDevolve $x$.\n"
    assert reference.expand(page, []) == page


@pytest.mark.parametrize("name", ["sl.nothing", "os.path", "sl.toy&sl.Toy", "sl.Toy&sl.Weibull"])
def test_a_wrong_marker_is_named(name):
    with pytest.raises(reference.MarkerError, match=f"correct or remove {name} in"):
        reference.expand(f"<!-- reference: {name} -->", [])


def test_a_wrong_marker_fails_the_build_with_its_page(tmp_path, capsys):
    assert build(tmp_path, "# Referência\n\n<!-- reference: sl.nothing -->\n") != 0
    assert "referencia.md: WARNING: correct or remove sl.nothing" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("Veja: capítulo 1.\nDevolve: nada.", "in this order"),
        ("Devolve: um.\nDevolve: dois.", "once each"),
        ("Parâmetros:\n    data é a amostra.", "name: description"),
        ("Devolve: um.\n\nNotas: duas.", "indent this line"),
    ],
)
def test_a_malformed_docstring_is_refused(text, complaint):
    with pytest.raises(ValueError, match=complaint):
        docstrings.parse(f"Resumo.\n\n{text}")
