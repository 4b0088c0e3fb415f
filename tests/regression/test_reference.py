"""Every record of regression.csv, and the regressions of papers.csv."""

import re
from functools import cache

import numpy as np
from support import exactly, for_each, paper_records, records

import survlib as sl

LAWS = {"exponential": sl.Exponential, "weibull": sl.Weibull}
LAWS |= {"lognormal": sl.LogNormal, "loglogistic": sl.LogLogistic}


@cache
def fitted(dataset, model):
    data = sl.load(dataset)
    kind, option, *formula = model.replace("factor(", "C(").split(" ", 2)
    if kind == "kaplan-meier":
        return sl.kaplan_meier(data[option])
    if kind == "aft":
        return sl.aft(data, formula[0], LAWS[option])
    formula, _, strata = formula[0].partition(" + strata(")
    return sl.cox(data, formula, option, strata.rstrip(")") or None)


def our_name(term):
    term = re.sub(r"^(factor\(stage\)|group|celltype)(.+)", r"\1[T.\2]", term)
    return {"(Intercept)": "Intercept", "GLOBAL": "global"}.get(term, term.replace("factor", "C"))


def answer(model, quantity, term):
    quantity, _, subject = quantity.partition(" at ")
    if subject:
        pairs = re.findall(r"(\w+)=(\w+)", subject)
        model = model.at({name: int(x) if x.isdigit() else x for name, x in pairs})
    match quantity:
        case "coef":
            return model.params[term]
        case "se" if hasattr(model, "se"):
            return model.se[term]
        case "loglik":
            return model.null_loglik if term == "null" else model.loglik
        case "median":
            return getattr(model.quantile(0.5), term)
        case "test":
            return model.tests().loc[term, "statistic"]
        case "concordance":
            return model.concordance
        case "zph chisq (km transform)":
            return model.proportionality().loc[term, "statistic"]
        case "martingale residual of row":
            return model.residuals()[int(term) - 1]
        case "survival":
            return model.survival(float(term)).value
        case "se" | "se of survival":
            return model.survival(float(term)).se


@for_each(records("regression"))
def test_regression_csv(record):
    found = answer(fitted(record.dataset, record.model), record.quantity, our_name(record.term))
    assert found == exactly(record.exact, rel=1e-6)


@for_each(paper_records(r"ohara:breast_cosmesis:\w+_regression"))
def test_interval_data(record):
    law, quantity = record.quantity.split("_regression.")
    model = fitted(record.dataset, f"aft {law} I(group != 'radiotherapy')")
    (intercept, effect, sigma), se = model.params.values(), list(model.se.values())
    found = {"intercept": intercept, "radio_chemo": effect, "loglik": model.loglik}
    found |= {"sigma": sigma, "log_sigma": np.log(sigma)}
    found |= {"se.intercept": se[0], "se.radio_chemo": se[1], "se.log_sigma": se[2] / sigma}
    assert found[quantity] == exactly(record.exact, rel=1e-6)
