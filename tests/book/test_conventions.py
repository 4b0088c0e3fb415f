"""The students' keys, given answers that were worked out elsewhere.

An answer under another convention gets a hint that names it, and a rounded one by hand passes.
Values from R are those of survival 3.5-3, on the files in `data/`.
"""

import re
from functools import cache
from math import exp, log, pi, sqrt

import pytest
from support import ROOT, read_notebook

import survlib as sl

LOG = "intervalo log, que é o padrão do R"
BOTH = "padrões do R: Kaplan–Meier e intervalo log"
TIES = "correção para empates (ctype = 2"
BRESLOW = "certa para o método de Breslow"
OTHER_INTERVAL = "outro tipo de intervalo"
CLOSED_ENTRY = "Quem entra no instante de uma morte"

# The list, the item's variable, the answer, and words of its hint.
FROM_R = [
    # 4.3: survfit's defaults, whose cumhaz is Nelson–Aalen's
    (2, "km_10", [0.7529, 0.2683], "que o R dá em cumhaz"),
    (2, "km_loglog", [0.5859, 0.9676], LOG),
    (2, "km_H", [-log(0.9676), -log(0.5859)], "equivale ao log de S"),
    (2, "km_H", [0.1107, 0.6507], "que o R dá em cumhaz"),
    (2, "km_14_tratados", [0.6902, 0.5096, 0.9348], LOG),
    (2, "km_14_controles", [0.1905, 0.0789, 0.4600], LOG),
    # 4.3: conf.type = "plain", and "log-log"
    (2, "km_loglog", [0.5641, 0.9418], OTHER_INTERVAL),
    (2, "km_14_tratados", [0.6902, 0.4316, 0.8491], OTHER_INTERVAL),
    # 5.2: survfit's defaults
    (2, "na_10", [0.7529, 0.2683], "stype = 2"),
    (2, "na_loglog", [0.5859, 0.9676], BOTH),
    (2, "na_14_tratados", [0.6902, 0.5096, 0.9348], BOTH),
    (2, "na_14_controles", [0.1905, 0.0789, 0.4600], BOTH),
    # 5.2: stype = 2, with the default limits
    (2, "na_loglog", [0.6029, 0.9698], LOG),
    (2, "na_H", [-log(0.9698), -log(0.6029)], "equivale ao log de S"),
    (2, "na_14_tratados", [0.7035, 0.5272, 0.9387], LOG),
    (2, "na_14_controles", [0.2360, 0.1116, 0.4993], LOG),
    # 5.2 and 5.3: stype = 2 and ctype = 2, with the limits asked for
    (2, "na_10", [0.7590, 0.2757], TIES),
    (2, "na_loglog", [0.5133, 0.8923], TIES),
    (2, "na_H", [0.1140, 0.6670], TIES),
    (2, "na_14_tratados", [0.6983, 0.4935, 0.9031], TIES),
    (2, "na_14_controles", [0.2097, 0.0379, 0.3816], TIES),
    (2, "ritmos", [2.1454 / 20, 0.4500 / 20], TIES),
    # 6.2: rmean ± 1.96 se(rmean)
    (2, "media", [23.29, 17.75, 28.83], "sem o fator d/(d − 1)"),
    (2, "residual", [11.43, 7.24, 15.62], "sem o fator d/(d − 1)"),
    # 7.2 and 7.3: the sum of survdiff's column (O-E)^2/E; p.adjust(method = "bonferroni")
    (2, "logrank", 1.417, "Σ(O − E)²/E"),
    (2, "estatisticas", [75.97, 83.17], "Σ(O − E)²/E"),
    (2, "por_milhao", 7.909, "Bonferroni"),
    # 8.2: qchisq with 2d + 2 degrees of freedom for the lower limit
    (3, "exato", [261.0, 1875.6], "censura do tipo I."),
    # 9.1, 9.3 and 11.3: survreg's parameters and their covariance
    (3, "weibull_2", [17.951, 100], "a de log λ"),
    (3, "forma", [6.190, 3.886, 9.860], "simétrico no logaritmo"),
    (3, "formas", [0.7297, 1.1294, 2.0986], "scale no survreg"),
    # 9.3: qlnorm with sd(log(time))
    (3, "garantia", [11.52, 14.37], "divisor n − 1"),
    # 11.3: ks.test; both sides of survfit's steps; survreg of log(time)
    (3, "distancias", [0.1741, 0.1778, 0.4367], "ignoram a censura"),
    (3, "distancias", [0.1741, 0.1357, 0.4031], "o padrão de sl.ks_test"),
    (3, "menores", [57.19, 96.65, 127.06], "densidade de log T"),
    # 17.3 and 17.4: survreg's loglik[1], and predict's default type
    (5, "mesma_forma", -155.82, "modelo sem covariável"),
    (5, "medianas_a_6", [1509.1, 861.7], "predict do R"),
    (5, "mediana_a_5", 414.8, "predict do R"),
    # 18.3: coxph(ties = "breslow"); Efron's fit with survfit(ctype = 1)
    (5, "estagio_4", [1.6931, 0.4222], BRESLOW),
    (5, "tres_anos", 0.3879, BRESLOW),
    (5, "diagnostico", [5.069, 0.682], BRESLOW),
    (5, "tres_anos", 0.3855, "não desconta os empates"),
    # 18.4: survfit with each entry half a month earlier
    (5, "aos_1000", [0.5784, 0.7568], CLOSED_ENTRY),
]
BY_HAND = [
    # 2.2, 3.1 and 3.2: S(t) = P(T ≥ t), or time counted from 1
    (1, "discreta", [exp(-1) - exp(-4), exp(-1), 1 - exp(-3)], "S(t) = P(T > t)"),
    (1, "discreta", [1 - exp(-1), exp(-1), 1 - exp(-1)], "T = 0, e não T = 1"),
    (1, "momentos", [4, 12], "conta a partir de 1"),
    (1, "sobrevivencia", [1, 0.8, 0.7, 0.6], "S(t) = P(T > t)"),
    # 2.1: λ as a rate
    (1, "mediana_exponencial", log(2) / 2, "e não a taxa"),
    # 4.2: the censored time leaves before the tied events
    (2, "s8", 0.54, "ainda está em risco"),
    # 7.2: O − E = −19/15 and V = 433/450, as a z and with a continuity correction
    (2, "logrank", -19 / 15 / sqrt(433 / 450), "estatística z"),
    (2, "logrank", (19 / 15 - 0.5) ** 2 / (433 / 450), "correção de continuidade"),
    # 9.1: a censored time as T ≥ t, with W = 376 and d = 25
    (3, "theta", 25 / 401, "significa T > t"),
    (3, "informacao_theta", 25 / ((25 / 401) ** 2 * (376 / 401)), "significa T > t"),
    # 11.2: both sides of each step
    (3, "depois", 5 / 6 - exp(-5 / 7), "os dois lados"),
    # 18.1 and 18.2: the constant 2!, and a risk set that is closed on the left
    (5, "fatores", [4 / 36, 4 / 27], "duas ordens possíveis"),
    (5, "em_risco", [4, 3, 2], CLOSED_ENTRY),
    (5, "em_7", [1 / 2, 8 / 15], CLOSED_ENTRY),
]
# By hand, with z = 1.96, printed tables, and steps rounded to three or four decimals.
ROUNDED = [
    (1, "residual", sqrt(pi) * (1 - 0.9207) / 0.3679),
    (2, "km_10", [0.752, -log(0.752)]),
    (2, "na_loglog", [0.523, 0.895]),
    (2, "na_14_tratados", [0.703, 0.501, 0.905]),
    (2, "media", [23.26, 17.40, 29.13]),
    (2, "mediana", [22.41, 19.62, 25.20]),
    (3, "exato", [6090 / 20.48, 6090 / 3.25]),
    (3, "ic_razao", [4.61 * 0.458, 4.61 * 2.181]),
    (3, "weibull_2", [17.95, 100 / 17.95**2]),
    (3, "informacao_alfa", 25 / 0.132),
    (3, "nivel", 2 * (1 - 0.9207)),
    (4, "vida_media", 5 / 0.288),
    (4, "picos", [1650 * 0.946, 4500 * 1.275]),
    (4, "degrau", [124 / 40, 66 / 71, 124 * 1.1314 - 66 * 0.0730 - 190]),
    (5, "decil", 2440.6 * 0.324),
    (5, "medianas_a_6", [1091.8, 860.7]),
]


@cache
def keys(number):
    cells = read_notebook(ROOT / "exercises" / f"lista-{number}.ipynb").cells
    return dict(re.findall(r'sl\.check\((\w+), "([\w-]+)"', "\n".join(c.source for c in cells)))


@pytest.mark.parametrize(("number", "name", "given", "hint"), FROM_R + BY_HAND)
def test_another_conventions_answer_gets_its_hint(number, name, given, hint):
    verdict = sl.check(given, keys(number)[name])
    assert verdict.status == "wrong"
    assert hint in verdict.message


@pytest.mark.parametrize(("number", "name", "given"), ROUNDED)
def test_a_rounded_calculation_by_hand_is_right(number, name, given):
    assert sl.check(given, keys(number)[name])


def test_rs_optim_is_precise_enough():
    assert sl.check([0.59821, 0.94896], keys(3)["lomax"])  # in the logs, from (0.1, 0.1)


def test_a_convention_that_barely_matters_is_accepted():
    assert sl.check(0.31579, keys(5)["homens"])  # coxph(ties = "breslow")
