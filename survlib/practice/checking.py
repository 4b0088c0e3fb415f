"""The student's side of an exercise: `check` and its verdict."""

from __future__ import annotations

from dataclasses import dataclass

from survlib.core.estimate import Estimate
from survlib.core.labels import brief, counted
from survlib.practice import hints
from survlib.practice.answers import SENTENCES, Answer, as_numbers


@dataclass(frozen=True, repr=False)
class Verdict:
    """O veredito que `sl.check` dá a uma resposta.

    Em um `if`, ele vale como verdadeiro só se a resposta está certa.

    Atributos:
        status: `"right"` (certo), `"wrong"` (errado) ou `"missing"` (sem
            resposta).
        message: a frase que o aluno lê.

    Veja: apêndice "Guia do professor".

    Exemplo:
        >>> chave = sl.answer(8 / 21, 0.001).key
        >>> veredito = sl.check(..., chave)
        >>> veredito.status
        'missing'
    """

    status: str
    message: str

    def __bool__(self) -> bool:
        return self.status == "right"

    def __repr__(self) -> str:
        return self.message


def check(value: object, key: str) -> Verdict:
    """Confere, no caderno do aluno, a resposta a um item.

    Se ela está errada, o veredito traz uma dica sempre que reconhece o
    engano.

    Parâmetros:
        value: a sua resposta, que é um número, uma estimativa ou uma lista
            de números. Três pontos, `...`, deixam o item sem resposta.
        key: a chave, que já vem escrita no caderno e não deve ser alterada.

    Devolve: o veredito, um `sl.Verdict`.
    Veja: apêndice "Guia do professor".

    Exemplo:
        >>> chave = sl.answer(8 / 21, 0.001).key
        >>> sl.check(0.381, chave)
        ✓ Certo (tolerância: 0.001).
        >>> sl.check(0.4, chave)
        ✗ Ainda não está certo (tolerância: 0.001).
        Parece arredondado demais. Dê mais casas
        decimais.
    """
    expected = Answer.from_key(key)
    verdicts, tolerance = SENTENCES["verdicts"], brief(expected.tolerance)
    parts = value if isinstance(value, list | tuple) else [value]
    if any(part is ... or part is None for part in parts):
        blank = "… Ainda sem resposta. Troque os três pontos pelo valor"
        return Verdict("missing", f"{blank} (tolerância: {tolerance}).")
    given = as_numbers(value)
    if given is None:
        return Verdict("wrong", f"✗ {hints.for_object(value)}")

    size = len(expected.values)
    if len(given) != size:
        verdict = verdicts["count"].format(counted(size, "número", "números"), len(given))
    elif expected.near(given, expected.values).all():
        return Verdict("right", verdicts["right"].format(tolerance))
    else:
        verdict = verdicts["wrong"].format(tolerance)

    if isinstance(value, tuple) and len(given) != size and all(type(p) is int for p in parts):
        advice = ["O separador decimal é o ponto, e não a vírgula."]
    else:
        advice = hints.for_estimate(value, expected) if isinstance(value, Estimate) else []
    return Verdict("wrong", " ".join([verdict, *(advice or hints.for_numbers(given, expected))]))
