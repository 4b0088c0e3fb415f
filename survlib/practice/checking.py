"""Exercises that check themselves.

A solution calls `answer`, whose output carries a key. The student's notebook, generated from it,
calls `check` with that key. The key keeps the answer out of sight; it is no secret from a student
who reads this file.
"""

from __future__ import annotations

import base64
import json
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from survlib.core.arguments import Array, as_number, check_option
from survlib.core.environment import STATIC_SITE
from survlib.core.errors import DataError
from survlib.core.estimate import Estimate
from survlib.core.labels import brief, counted

Numbers: TypeAlias = ArrayLike | Estimate

KEY_TYPE = "application/vnd.survlib.answer"
# A key stores the position of a slip in this table, so new slips go at the end.
SLIPS = {
    "dropped": "É o que se obtém descartando os tempos censurados. Eles também informam.",
    "counted": "É o que se obtém contando os tempos censurados como eventos. Use o indicador.",
    "complement": "Esse é o complemento: confira se a pergunta é sobre falhar ou sobreviver.",
    "inverse": "Esse é o inverso do valor pedido: confira quem divide quem.",
    "interval": "Esses limites são de outro tipo de intervalo. Confira qual foi pedido.",
    "estimator": "Esse é o valor do outro estimador. Confira: Kaplan–Meier ou Nelson–Aalen?",
    "uncorrected": "Faltou o fator d/(d − 1) na variância.",
    "unadjusted": "Esse valor-p ainda não foi ajustado para as comparações múltiplas.",
}
_MASK = 0x5A


@dataclass(frozen=True, repr=False, eq=False)
class Answer:
    """O gabarito de um item, que `sl.answer` devolve.

    Atributos:
        values: o vetor dos valores certos.
        tolerance: o erro absoluto tolerado.
        slips: o dicionário com os valores a que leva cada engano.

    Veja: apêndice "Guia do professor".

    Exemplo:
        >>> gabarito = sl.answer([8, 23], 0.5)
        >>> gabarito
        Resposta: 8; 23
        >>> sl.check([8, 23], gabarito.key).status
        'right'
    """

    values: Array
    tolerance: float
    slips: dict[str, Array]

    @property
    def key(self) -> str:
        """A chave que vai para o caderno do aluno."""

        def counts(values: Array) -> list[int]:
            """Whole hundredths of the tolerance, which are equal on any processor."""
            return [round(100 * value / self.tolerance) for value in values.tolist()]

        slips = [[list(SLIPS).index(name), *counts(values)] for name, values in self.slips.items()]
        text = json.dumps([self.tolerance, counts(self.values), *slips], separators=(",", ":"))
        return base64.urlsafe_b64encode(bytes(c ^ _MASK for c in text.encode())).decode().strip("=")

    @classmethod
    def from_key(cls, key: str) -> Answer:
        """Refaz um gabarito a partir da chave dele.

        Parâmetros:
            key: a chave.

        Devolve: o gabarito, arredondado a um centésimo da tolerância.
        """
        try:
            text = bytes(c ^ _MASK for c in base64.urlsafe_b64decode(key + "=="))
            tolerance, counts, *slips = json.loads(text)
            unit = tolerance / 100
            hints = {list(SLIPS)[slip]: unit * np.array(rest) for slip, *rest in slips}
            return cls(unit * np.array(counts), tolerance, hints)
        except (IndexError, TypeError, ValueError):
            raise DataError(
                "A chave de sl.check foi alterada. Copie a linha de novo do caderno original."
            ) from None

    def near(self, given: Array, target: Array) -> Array:
        """Diz se cada valor fica dentro da tolerância do seu alvo.

        Parâmetros:
            given, target: o vetor dos valores e o dos alvos.

        Devolve: um vetor de `True` e `False`.
        """
        return np.abs(given - target) <= 1.01 * self.tolerance  # the 1% covers the key's rounding

    def __repr__(self) -> str:
        are_counts = np.allclose(self.values, self.values.round(), rtol=1e-9, atol=0)
        decimals = 0 if are_counts else max(0, math.ceil(-math.log10(self.tolerance)))
        return "Resposta: " + "; ".join(f"{value:.{decimals}f}" for value in self.values)

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        key = {} if os.environ.get(STATIC_SITE) else {KEY_TYPE: self.key}  # Sphinx would warn
        return {"text/plain": repr(self)} | key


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


def answer(value: Numbers, tolerance: float, slips: Mapping[str, Numbers] | None = None) -> Answer:
    """Declara, no caderno de soluções, o gabarito de um item.

    Para que o aluno receba uma dica, informe em `slips` a que resultado
    leva cada engano previsto. Os enganos são:

    - `"dropped"`: descartar as censuras;
    - `"counted"`: contá-las como eventos;
    - `"complement"`: dar o complemento do valor pedido;
    - `"inverse"`: dar o inverso dele;
    - `"interval"`: usar outro tipo de intervalo;
    - `"estimator"`: usar o outro estimador;
    - `"uncorrected"`: esquecer o fator d/(d − 1);
    - `"unadjusted"`: não ajustar o valor-p.

    Parâmetros:
        value: a resposta, que é um número, uma estimativa ou uma lista de
            números.
        tolerance: o erro absoluto tolerado.
        slips: um dicionário com o resultado de cada engano.

    Devolve: o gabarito, um `sl.Answer`.
    Veja: apêndice "Guia do professor".

    Exemplo:
        >>> dados = sl.load("leukemia")["controle"]
        >>> s = sl.kaplan_meier(dados).survival(10)
        >>> enganos = {"complement": 1 - s.value}
        >>> sl.answer(s, 0.001, enganos)
        Resposta: 0.381
    """
    values = _numbers(value)
    if values is None or not np.isfinite(values).all():
        raise DataError(
            f"A resposta deve ser um número finito ou uma lista deles, mas é {value!r}."
        )
    result = Answer(values, as_number("tolerance", tolerance, positive=True), {})
    for name, slip in (slips or {}).items():
        check_option("slips", name, SLIPS)
        wrong = _numbers(slip)
        if wrong is None or wrong.shape != values.shape or not np.isfinite(wrong).all():
            raise DataError(f"O engano {name!r} deve ter tantos números finitos quanto a resposta.")
        if result.near(wrong, values).all():
            raise DataError(f"O engano {name!r} passaria por certo. Diminua a tolerância.")
        result.slips[name] = wrong
    return result


def check(value: object, key: str) -> Verdict:
    """Confere, no caderno do aluno, a resposta a um item.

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
    """
    expected = Answer.from_key(key)
    size, margin = len(expected.values), f"(tolerância: {brief(expected.tolerance)})"
    parts = value if isinstance(value, list | tuple) else [value]
    if any(part is ... or part is None for part in parts):
        return Verdict(
            "missing", f"… Ainda sem resposta. Troque os três pontos pelo valor {margin}."
        )
    given = _numbers(value)
    if given is None:
        return Verdict(
            "wrong", "✗ Isso não é um número nem uma lista de números. Use ponto decimal."
        )
    if len(given) != size:
        count = (
            f"✗ A resposta tem {counted(size, 'número', 'números')}, e você passou {len(given)}."
        )
        if isinstance(value, tuple):
            count += " O separador decimal é o ponto, e não a vírgula."
        return Verdict("wrong", count)

    right = expected.near(given, expected.values)
    if right.all():
        return Verdict("right", f"✓ Certo {margin}.")
    hints = [
        SLIPS[name] for name, slip in expected.slips.items() if expected.near(given, slip).all()
    ]
    if not hints and right.any():
        hints = ["Confira as posições: " + ", ".join(map(str, 1 + np.flatnonzero(~right))) + "."]
    return Verdict("wrong", " ".join([f"✗ Ainda não está certo {margin}.", *hints]))


def _numbers(value: object) -> Array | None:
    if isinstance(value, str):
        return None
    try:
        return np.asarray(value.value if isinstance(value, Estimate) else value, float).ravel()
    except (TypeError, ValueError):
        return None
