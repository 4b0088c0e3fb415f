"""What a solution declares with `answer`, and the key that carries it to the student.

The key keeps the answer out of sight; it is no secret from a student who reads this file.
"""

from __future__ import annotations

import base64
import json
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass
from importlib.resources import files
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from survlib.core.arguments import Array, as_number, check_option
from survlib.core.environment import STATIC_SITE
from survlib.core.errors import DataError
from survlib.core.estimate import Estimate

Numbers: TypeAlias = ArrayLike | Estimate

KEY_TYPE = "application/vnd.survlib.answer"
SENTENCES = json.loads(files(__package__).joinpath("sentences.json").read_text(encoding="utf-8"))
"""All that a verdict may say, in a notebook and on the site."""
SLIPS: dict[str, str] = SENTENCES["slips"]
"""A key stores the position of a slip in this table, so new slips go at the end."""
_WITH_OWN_HINTS = "v2"
"""Opens a key in which a slip may be a text. Any other key is of version 1."""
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

        names = list(SLIPS)
        slips = [
            [names.index(name) if name in names else name, *counts(values)]
            for name, values in self.slips.items()
        ]
        version = [] if self.slips.keys() <= SLIPS.keys() else [_WITH_OWN_HINTS]
        content = [*version, self.tolerance, counts(self.values), *slips]
        text = json.dumps(content, ensure_ascii=False, separators=(",", ":"))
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
            content = json.loads(text)
            tolerance, counts, *slips = content[1:] if content[0] == _WITH_OWN_HINTS else content
            unit = tolerance / 100
            hints = {
                slip if isinstance(slip, str) else list(SLIPS)[slip]: unit * np.array(rest)
                for slip, *rest in slips
            }
            return cls(unit * np.array(counts), tolerance, hints)
        except (LookupError, TypeError, ValueError):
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


def answer(value: Numbers, tolerance: float, slips: Mapping[str, Numbers] | None = None) -> Answer:
    """Declara, no caderno de soluções, o gabarito de um item.

    Para que o aluno receba uma dica, informe em `slips` a que resultado
    leva cada engano previsto. Escreva a própria dica, em uma frase, ou use
    um destes nomes, que já têm a sua:

    - `"dropped"`: descartar as censuras;
    - `"counted"`: contá-las como eventos;
    - `"complement"`: dar o complemento do valor pedido;
    - `"inverse"`: dar o inverso dele;
    - `"interval"`: usar outro tipo de intervalo;
    - `"estimator"`: usar o outro estimador;
    - `"uncorrected"`: esquecer o fator d/(d − 1);
    - `"unadjusted"`: não ajustar o valor-p;
    - `"breslow"`: tratar os empates por Breslow, e não por Efron;
    - `"log"`: usar o intervalo log, que é o padrão do R.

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
        >>> enganos = {
        ...     "complement": 1 - s.value,
        ...     "Divida pelos 21 pacientes.": 8,
        ... }
        >>> sl.answer(s, 0.001, enganos)
        Resposta: 0.381
    """
    values = as_numbers(value)
    if values is None or not np.isfinite(values).all():
        raise DataError(
            f"A resposta deve ser um número finito ou uma lista deles, mas é {value!r}."
        )
    result = Answer(values, as_number("tolerance", tolerance, positive=True), {})
    for name, slip in (slips or {}).items():
        if " " not in str(name).strip():  # a single word is a name, and may be mistyped
            check_option("slips", name, SLIPS)
        wrong = as_numbers(slip)
        if wrong is None or wrong.shape != values.shape or not np.isfinite(wrong).all():
            raise DataError(f"O engano {name!r} deve ter tantos números finitos quanto a resposta.")
        if result.near(wrong, values).all():
            raise DataError(f"O engano {name!r} passaria por certo. Diminua a tolerância.")
        result.slips[name] = wrong
    return result


def as_numbers(value: object) -> Array | None:
    if isinstance(value, str):
        return None
    try:
        return np.asarray(value.value if isinstance(value, Estimate) else value, float).ravel()
    except (TypeError, ValueError):
        return None
