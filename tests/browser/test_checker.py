"""The page's checker is sl.check, and reads numbers as students type them."""

import json
import re

import numpy as np
import pytest
from support import ROOT

import survlib as sl
from survlib.course.site.work import assets
from survlib.practice.answers import SENTENCES

LISTS = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("exercises/*.ipynb"))
RELEASED = [
    key for file in ROOT.glob("tests/release/*/keys.json") for key in json.loads(file.read_bytes())
]
KEYS = sorted({*re.findall(r'sl\.check\(\w+, \\"([\w-]+)\\"', LISTS), *RELEASED})
KEYS += [sl.answer(1250, 1).key, sl.answer(3e-4, 5e-5, {"Dica com {} e $&.": 1}).key]

JUDGE = """async ([folder, cases]) => {
  const { fromKey } = await import(`${folder}/checker.js`);
  const { judge } = await import(`${folder}/typed.js`);
  return cases.map(([text, key]) => judge(text, fromKey(key)));
}"""


@pytest.fixture(scope="module")
def judge(browser, serve, tmp_path_factory):
    site, (folder, files) = tmp_path_factory.mktemp("site"), assets.site_files()
    assets.write(site, files)
    page = browser.new_page()
    page.goto(serve(site))
    yield lambda cases: page.evaluate(JUDGE, [f"{page.url}_static/{folder}", cases])
    page.close()


def attempts(key, rng):
    answer = sl.Answer.from_key(key)
    right, tolerance = answer.values, answer.tolerance
    yield from (right + tolerance * away for away in (0, -1, 1, -1.02, 1.02, 30))
    yield from answer.slips.values()
    yield from (slip + tolerance for slip in answer.slips.values())
    yield from (np.round(right * scale, d) for scale in (1, 100, 0.01, 0.001) for d in range(5))
    yield from (np.trunc(10 * right) / 10, right[::-1], -right, np.append(right, 7.5))
    yield from (right + rng.normal(0, 2 * tolerance, len(right)) for _ in range(5))
    yield from [right[1:]] if len(right) > 2 else []


def test_both_give_the_same_verdict_on_every_key(judge):
    assert len(KEYS) > LISTS.count("sl.check(") >= 114
    rng = np.random.default_rng(1)
    cases = [(values.tolist(), key) for key in KEYS for values in attempts(key, rng)]
    typed = [("; ".join(map(repr, values)).replace(".", ","), key) for values, key in cases]
    on_the_page = [(verdict["status"], verdict["message"]) for verdict in judge(typed)]
    in_python = [(verdict.status, verdict.message) for verdict in (sl.check(*c) for c in cases)]
    assert [c for c, a, b in zip(cases, on_the_page, in_python, strict=True) if a != b] == []

    said = " ".join({message for _, message in in_python})
    sentences = [text.split("{}")[0] for kind in SENTENCES.values() for text in kind.values()]
    assert [text for text in sentences if text not in said] == []


@pytest.mark.parametrize(
    ("text", "numbers"),
    [
        ("0,381", [0.381]),
        (" .381 ", [0.381]),
        ("−1,5", [-1.5]),
        ("8 / 21", [8 / 21]),
        ("38,1 %", [0.381]),
        ("38,1%", [38.1]),
        ("3,8e-1", [0.38]),
        ("1.234,5", [1234.5]),
        ("1.234.567", [1234567]),
        ("1,5; 2,5", [1.5, 2.5]),
        ("1,5 2,5", [1.5, 2.5]),
        ("1,5, 2,5", [1.5, 2.5]),
        ("1.5,2.5", [1.5, 2.5]),
        ("8,23", [8, 23]),
        ("de 6 a 8,5 meses.", [6, 8.5]),
        ("0,7 e 0,2", [0.7, 0.2]),
        ("[1.5; 2.5]", [1.5, 2.5]),
        ("array([1.5, 2. ])", [1.5, 2]),
        ("[np.float64(1.5), np.float64(-2.5)]", [1.5, -2.5]),
    ],
)
def test_what_is_typed_is_read(judge, text, numbers):
    (verdict,) = judge([(text, sl.answer(numbers, 1e-6).key)])
    assert (verdict["status"], verdict["numbers"]) == ("right", pytest.approx(numbers))


@pytest.mark.parametrize(
    "text",
    ["abc", "1,5,2", "1/0", "1e999", "--1", "1.2.3", "0x10", "%", "1+1", "np.exp(-1)", "log 2"],
)
def test_what_is_no_number_is_not_guessed(judge, text):
    (verdict,) = judge([(text, sl.answer(1, 1e9).key)])
    assert verdict["message"].startswith("Não entendi")
