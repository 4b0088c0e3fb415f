import csv
import json
import re
import subprocess
import sys
from collections import defaultdict

import nbformat
import pytest
from support import CHAPTERS, ROOT, SOLUTIONS, read_notebook, records

import survlib as sl
from survlib.course.assignments.exercises import new_cell
from survlib.course.cli import main
from survlib.course.site.exercise_pages import without_slips
from survlib.practice.answers import Answer

STUDENTS = [ROOT / "exercises" / path.name for path in SOLUTIONS]
EXACT = {record.id: record.exact for record in records("exercises") + records("papers")}
with (ROOT / "tests" / "reference" / "regression.csv").open(encoding="utf-8") as lines:
    EXACT |= {":".join(row[:4]): float(row[4]) for row in list(csv.reader(lines))[1:]}
COX = "larynx:cox efron age + factor(stage):"
STATEMENTS = "\n".join(cell.source for path in STUDENTS for cell in read_notebook(path).cells)
KEYS = [
    dict(re.findall(r'sl\.check\((\w+), \\"([\w-]+)', path.read_text(encoding="utf-8")))
    for path in STUDENTS
]


def leukemia(estimator):
    treated, control = f"X3.1.tratamento.{estimator}:", f"X3.1.controle.{estimator}:"
    at_14 = ["S@14", "plain_lo@14", "plain_hi@14"]
    return {
        f"{estimator}_10": (treated, ["S@10", "H@10"]),
        f"{estimator}_loglog": (treated, ["loglog_lo@10", "loglog_hi@10"]),
        f"{estimator}_H": (treated, ["H_log_lo@10", "H_log_hi@10"]),
        f"{estimator}_14_tratados": (treated, at_14),
        f"{estimator}_14_controles": (control, at_14),
    }


# For each list: the variable that a check takes, and the reference records that it must equal.
REFERENCES = [
    {
        "mediana_exponencial": ("X2.1:", ["quantile@0.5"]),
        "theta": ("X2.1:", ["geometric_theta"]),
        "densidade": ("X2.3:", ["f@1"]),
        "um_ano": ("X2.3:", ["S@1"]),
        "mediana": ("X2.3:", ["quantile@0.5"]),
        "residual": ("X2.3:", ["mrl@1"]),
        "discreta": ("X2.3:discrete_", ["p@1", "S@1", "h@1"]),
    },
    leukemia("km")
    | leukemia("na")
    | {
        "media": ("X3.1.tratamento.km:mean", ["", "_lo", "_hi"]),
        "mediana": ("X3.1.tratamento.km:quantile", ["@0.5", "_lo@0.5", "_hi@0.5"]),
        "residual": ("X3.1.tratamento.km:mrl", ["@20", "_lo@20", "_hi@20"]),
        "estatisticas": ("X3.3.hirose.", ["logrank:statistic", "harrington_fleming_1:statistic"]),
    },
    {
        "ic_delta": ("X4.1:S_", ["lo@1", "hi@1"]),
        "ic_media": ("X4.1:lambda_log_", ["lo", "hi"]),
        "ic_10": ("X4.1:S_log_", ["lo@10", "hi@10"]),
        "theta": ("X4.2:", ["geometric_theta"]),
        "informacao_theta": ("X4.2:", ["geometric_theta_information"]),
        "weibull_2": ("X4.2:weibull2_lambda", ["", "_information"]),
        "alfa": ("X4.2:", ["pareto1_alpha"]),
        "informacao_alfa": ("X4.2:", ["pareto1_alpha_information"]),
        "lomax": ("X4.4C.pareto:", ["alpha", "beta"]),
        "pontos": ("X4.4", ["A.km:S@8", "B.km:S@113", "C.km:S@14.06"]),
        "formas": ("X4.4", [f"{name}.weibull:alpha" for name in "ABC"]),
        "distancias": ("X4.4", [f"{name}.exponential:ks" for name in "ABC"]),
        "menores": ("X4.4", ["A.weibull:aic", "B.lognormal:aic", "C.loglogistic:aic"]),
    },
    {
        "log_verossimilhancas": (
            "ohara:breast_cosmesis:",
            [f"{law}_pooled.loglik" for law in ("weibull", "lognormal", "loglogistic")],
        ),
        "maximos": ("almeida:biweibull_n200:", ["weibull.loglik", "biweibull.loglik"]),
        "com_agulha": ("almeida:biweibull_n200:", ["biweibull.spike_loglik.beta2_1e8"]),
        "forma_2": ("carrasco:aarset:biloglogistic.", ["beta2", "se.beta2"]),
        "poisson": ("caetano:coal_disasters:gamma_zero.", ["alpha", "loglik"]),
    },
    {
        "mesma_forma": ("ohara:breast_cosmesis:", ["weibull_regression.loglik"]),
        "medianas_a_6": (
            "insulating_film:aft ",
            [f"{law} log(voltage):median at voltage=6:value" for law in ("weibull", "lognormal")],
        ),
        "estagio_4": (COX, ["coef:factor(stage)4", "se:factor(stage)4"]),
        "tres_anos": (COX, ["survival at age=60 stage=4:3"]),
        "diagnostico": (COX, ["zph chisq (km transform):GLOBAL", "concordance:"]),
        "homens": ("channing:cox efron group:", ["coef:groupmale"]),
    },
]


@pytest.mark.parametrize(
    ("number", "name"),
    [(number, name) for number, names in enumerate(REFERENCES) for name in names],
)
def test_the_students_check_holds_rs_answer(number, name):
    prefix, ids = REFERENCES[number][name]
    exact, key = [EXACT[prefix + rest] for rest in ids], KEYS[number][name]
    expected = Answer.from_key(key)
    assert sl.check(exact, key)
    assert expected.values == pytest.approx(exact, abs=expected.tolerance / 10)


def test_the_usual_slips_on_the_leukemia_data_get_their_hints():
    key = KEYS[1]["km_10"]  # four of the nine relapses, and 13 of the 21 times, come after week 10
    assert "descartando" in sl.check([4 / 9, 0.8109], key).message
    assert "contando" in sl.check([13 / 21, 0.4796], key).message


def test_each_chapter_has_three_kinds_of_exercise_and_the_courses_are_all_there():
    kinds = defaultdict(set)
    for chapter, kind in re.findall(r"### Exercício (\d+)\.\d+:.*\n\n\*([\w ]+)", STATEMENTS):
        kinds[int(chapter)].add(kind)
    for chapter in (int(path.stem[:2]) for path in CHAPTERS if path.stem[0].isdigit()):
        assert kinds[chapter] >= {"Dedução", "Cálculo", "Dados reais"}, chapter
    assert len(set(re.findall(r"\(Nakano, cap\. \d, exercício \d", STATEMENTS))) == 11


def test_student_notebooks_are_up_to_date_and_hold_no_solution():
    assert main(["exercises", "--check", str(ROOT)]) == 0
    for path in STUDENTS:
        nbformat.validate(read_notebook(path))
        text = path.read_text(encoding="utf-8")
        assert [
            word for word in ("sl.answer", "Resposta:", '"solution"', ":::") if word in text
        ] == []


def test_each_part_of_a_students_list_links_to_its_chapter():
    targets = re.findall(r"A teoria está no \[.*?\]\((.*?)\)", STATEMENTS)
    numbered = [path for path in CHAPTERS if path.name[0].isdigit()]
    assert [(ROOT / "exercises" / target).resolve() for target in targets] == numbered


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ('x = 2\nsl.answer(x, 0.1, {"inverse": 1 / x})', "x = 2\nsl.answer(x, 0.1)"),
        ("x = 2\n\n# Enganos comuns: dois\ny = {}\nsl.answer(x, 1, y)", "x = 2\nsl.answer(x, 1)"),
        ("x = 2; sl.answer(x, 1)", "x = 2; sl.answer(x, 1)"),
        ("x = 2\nsl.answer(x, tolerance=1)", "x = 2\nsl.answer(x, tolerance=1)"),
    ],
)
def test_the_site_shows_a_solution_without_its_slips(written, shown):
    assert "".join(without_slips(new_cell("code", written, "a"))["source"]) == shown


def test_untouched_student_notebooks_run_under_lax_nbval(tmp_path):
    options = ["-c", "/dev/null" if sys.platform != "win32" else "NUL", "-p", "no:cacheprovider"]
    command = [sys.executable, "-m", "pytest", *options, "--nbval-lax", "--nbval-current-env", "-q"]
    result = subprocess.run(
        [*command, *STUDENTS], cwd=tmp_path, capture_output=True, encoding="utf-8"
    )
    cells = sum(cell.cell_type == "code" for path in STUDENTS for cell in read_notebook(path).cells)
    assert result.returncode == 0, result.stdout
    assert f"{cells} passed" in result.stdout


@pytest.fixture
def course(tmp_path):
    assert main(["init", str(tmp_path)]) == 0
    return tmp_path


def replace(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def test_a_changed_solution_makes_the_list_stale_until_it_is_generated(course, capsys):
    replace(course / "exercises/solutions/lista-1.ipynb", "Lista 1", "Lista um")
    assert main(["exercises", "--check", str(course)]) == 1
    assert "lista-1.ipynb" in capsys.readouterr().err
    assert main(["exercises", str(course)]) == 0
    assert "Lista um" in (course / "exercises/lista-1.ipynb").read_text(encoding="utf-8")


def test_a_students_work_is_not_overwritten(course, capsys):
    student = course / "exercises/lista-1.ipynb"
    replace(student, "censuras = ...", "censuras = 0.25")
    assert main(["exercises", str(course)]) == 1
    assert "--force" in capsys.readouterr().err
    assert "censuras = 0.25" in student.read_text(encoding="utf-8")
    assert main(["exercises", "--force", str(course)]) == 0
    assert "censuras = 0.25" not in student.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"outputs": []}, "survlib execute"),
        ({"metadata": {}}, "lacks the tag"),
        ({"source": ["sl.answer(1 / 4, 0.001)"]}, "variable's name"),
    ],
)
def test_mistakes_in_a_solution_are_named(course, capsys, change, words):
    path = course / "exercises/solutions/lista-1.ipynb"
    notebook = json.loads(path.read_text(encoding="utf-8"))
    next(cell for cell in notebook["cells"] if "sl.answer(" in "".join(cell["source"])).update(
        change
    )
    path.write_text(json.dumps(notebook), encoding="utf-8")
    assert main(["exercises", str(course)]) == 1
    assert words in capsys.readouterr().err
