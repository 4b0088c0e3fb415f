"""What a beginner tries either works or says what was meant, in Portuguese."""

import inspect
import pickle
import pydoc
import re
from operator import attrgetter

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import survlib as sl
from survlib.core.guidance.attributes import habits
from survlib.core.guidance.mistakes import explain


@pytest.fixture(scope="module")
def names():
    data, groups = sl.load("larynx"), sl.load("leukemia")
    a, b = (groups[name] for name in groups.groups)
    fit = sl.fit(a, sl.Weibull)
    return {
        "sl": sl,
        "data": data,
        "groups": groups,
        "a": a,
        "b": b,
        "t": list(a.time),
        "e": a.event,
        "df": pd.DataFrame(data.to_frame()),
        "km": sl.kaplan_meier(a),
        "fit": fit,
        "law": fit.distribution,
        "cox": sl.cox(data, "age"),
        "test": sl.compare(groups),
    }


CALLS = {
    "sl.plot.survival(t, e)": "sl.plot.survival(dados)",
    "sl.plot.survival(df)": "sl.read(df",
    "sl.plot.survival(km.table)": "sl.plot.survival(curva)",
    "sl.plot.survival([km, km])": "sem colchetes",
    "sl.plot.survival(data, 'stage')": 'sl.plot.survival(dados.by("stage"))',
    "sl.plot.survival(cox)": "modelo.at(",
    "sl.plot.survival(km, ci_show=False)": "band=",
    "sl.plot.survival(km, xlab='a')": "ax.set(",
    "sl.plot.survival(km, ax=sl)": "ax não pode ser",
    "sl.plot.schoenfeld(cox)": "falta o argumento term",
    "sl.explore.ttt(t)": "sl.explore.ttt(dados)",
    "sl.kaplan_meier(t, e)": "dados = sl.Lifetimes(tempos, eventos)",
    "sl.nelson_aalen(time=t, event=e)": "sl.nelson_aalen(dados)",
    "sl.kaplan_meier(df)": 'sl.read(df, time="time", event="event")',
    "sl.kaplan_meier('dados.csv')": 'sl.read("dados.csv")',
    "sl.kaplan_meier('leukemia')": 'sl.load("leukemia")',
    "sl.kaplan_meier(data, 'stage')": 'dados.by("stage")',
    "sl.kaplan_meier(data, 'stage', 1)": 'dados.by("stage")',
    "sl.kaplan_meier(a, alpha=0.1)": "curva.survival(10, level=0.9)",
    "sl.kaplan_meier(a, 0.9)": "só aceita 1",
    "sl.kaplan_meier(km)": "e não uma curva",
    "sl.mean_cumulative(t, e)": "sl.Recurrences(",
    "sl.Weibull(2, 10)": "sl.Weibull(shape=2, scale=10)",
    "sl.LogNormal(1, sigma=2)": "sl.LogNormal(mu=1, sigma=2)",
    "sl.Weibull(shape=2)": "scale: a escala",
    "sl.Weibull(forma=2, escala=1)": "o nome é shape=",
    "sl.Weibull(a)": "sl.fit(dados, sl.Weibull)",
    "sl.Weibull.mean()": "sl.Weibull(shape=2, scale=10).mean()",
    "sl.Exponential(rate=2)": "1/taxa",
    "sl.compare(a, b)": "uma só amostra",
    "sl.compare([a, b])": "uma só amostra",
    "sl.compare(t, t, e, e)": "group=grupos",
    "sl.compare(data, 'stage')": 'sl.compare(dados.by("stage"))',
    "sl.compare(df, group='stage')": 'group="stage"',
    "sl.compare(fit, fit)": "sl.aic_table(a, b)",
    "sl.fit(sl.LogNormal, a)": "sl.fit(dados, sl.LogNormal)",
    "sl.fit('weibull', a)": "os dados vêm primeiro",
    "sl.fit(a)": "sl.fit(dados, sl.Weibull)",
    "sl.fit(a, sl.Weibull, shape=2)": 'fixed={"shape": 2}',
    "sl.cox('age', data)": 'sl.cox(dados, "age")',
    "sl.cox('age', data=data)": 'sl.cox(dados, "age")',
    "sl.cox(df, 'Surv(t, e) ~ age')": 'sl.read(df, time="t", event="e", covariates=["age"])',
    "sl.cox(df, 'Surv(t, e) ~ log(age)')": 'sl.cox(dados, "log(age)")',
    "sl.cox(df, duration_col='t', event_col='e')": 'time="t", event="e"',
    "sl.cox(data, 'age', duration_col='t')": "time=, em sl.Lifetimes",
    "sl.cox(data, 'age', tie='efron')": "Você quis dizer ties=?",
    "sl.aft(data, sl.LogNormal, 'age')": 'sl.aft(dados, "age", sl.LogNormal)',
    "sl.Cox(data, 'age')": "sl.cox",
    "sl.Lifetimes(df, 'x', 'y')": 'sl.read(df, time="x", event="y")',
    "sl.Lifetimes(t, e, e)": "group=grupos",
    "sl.Lifetimes(1, 2, 3)": "sl.Lifetimes([1, 2, 3])",
    "sl.Lifetimes(t, censored=e)": "que é o contrário",
    "sl.Lifetimes.from_intervals(t)": "falta o argumento right",
    "sl.load('dados.csv')": 'sl.read("dados.csv")',
    "sl.bootstrap(fit, 500)": "sl.bootstrap(ajuste, resamples=500)",
    "sl.simulate(100, law)": "sl.simulate(distribuicao, 100)",
    "sl.aic_table([fit, fit])": "sem colchetes",
    "sl.ks_study(law, sl.Weibull, job=2)": "jobs=?",
    "km.survival(5, 10)": ".survival([5, 10])",
    "km.survival(10, 0.9)": ".survival(10, level=0.9)",
    "km.survival(10, alpha=0.01)": "level=0.99",
    "km.survival(10, t=5)": "duas vezes",
    "km.survival(km.mean)": "Faltam os parênteses",
    "fit.intervals(0.9)": ".intervals(level=0.9)",
    "fit.mean(10)": "não aceita nenhum",
    "cox.at(60, 4)": "pelo nome",
    "data['age']": 'dados.covariates["age"]',
    "data['time']": "dados.time",
    "groups[groups.time > 3]": "dados.subset(",
}


@pytest.mark.parametrize("code", CALLS)
def test_a_wrong_call_gets_the_right_one(code, names):
    with pytest.raises(TypeError, match=re.escape(CALLS[code])) as caught:
        eval(code, names)
    assert isinstance(caught.value, sl.DataError)


NAMES = {
    "sl.plot.kaplan_meier": "sl.plot.survival(dados)",
    "sl.plot.show()": "plt.show()",
    "sl.explore.weight": "sl.explore.weights?",
    "km.plot()": "sl.plot.survival(curva)",
    "km.median": ".quantile(0.5)",
    "km.survival_function_": ".table",
    "km.survial": "Você quis dizer .survival?",
    "km.at_risk": '.table["at_risk"]',
    "km.xyz": "Há: areas, ",
    "km.survival([1, 2]).save": ".to_frame().save(",
    "fit.summary()": ".intervals()",
    "fit.median_survival_time_": ".quantile(0.5)",
    "fit.shape": '.params["shape"]',
    "fit.to_csv": ".intervals().save(",
    "cox.print_summary()": "print(modelo)",
    "cox.plot()": "sl.plot.forest",
    "cox.at(age=60).plot()": "sl.plot.survival",
    "test.p_value": ".pvalue",
    "test.save": ".summary.save(",
    "law.pdf(1)": ".density(t)",
    "data.head()": ".to_frame()",
    "data.age": '.covariates["age"]',
    "sl.KaplanMeierFitter": "sl.kaplan_meier(dados)",
    "sl.coxph": "sl.cox(dados",
    "sl.read_csv": "sl.read(",
    "sl.weibull": "sl.Weibull?",
    "sl.kaplan_meyer": "sl.kaplan_meier?",
}


@pytest.mark.parametrize("code", NAMES)
def test_a_foreign_name_gets_ours(code, names):
    with pytest.raises(AttributeError, match=re.escape(NAMES[code])):
        eval(code, names)


@pytest.mark.parametrize(
    ("code", "error", "advice"),
    [
        ("km.table['Tempo']", KeyError, "Use 'time'"),
        ("km.table[['time', 'S(t)']]", KeyError, "Use 'survival'"),
        ("fit.intervals()['shape']", KeyError, ".loc['shape']"),
        ("sl.load('leucemia')", sl.DataError, 'Você quis dizer "leukemia"?'),
        ("sl.fit(a, 'lognormal')", sl.DataError, "sl.fit(dados, sl.LogNormal)"),
        ("sl.simulate(sl.Weibull, 9)", sl.DataError, "sl.Weibull(shape=..., scale=...)"),
    ],
)
def test_other_slips(code, error, advice, names):
    with pytest.raises(error, match=re.escape(advice)):
        eval(code, names)


@pytest.mark.parametrize(
    "code", ["km.survival(-1)", "sl.cox(data, 'peso')", "sl.Weibull(shape=-1, scale=1)"]
)
def test_a_well_formed_call_keeps_its_own_error(code, names):
    with pytest.raises(sl.DataError) as caught:
        eval(code, names)
    assert not isinstance(caught.value, TypeError)


def test_a_fault_inside_a_property_is_not_taken_for_a_missing_name():
    class Faulty(sl.Lifetimes):
        @property
        def size(self):
            return self.time.sise

    with pytest.raises(AttributeError, match="sise"):
        _ = Faulty([1]).size


@given(st.data())
def test_explaining_never_fails(names, drawn):
    values = st.sampled_from([*names.values(), None, 1, 0.5, "", "age", "a ~ b", [], {}, len])
    args = tuple(drawn.draw(st.lists(values, max_size=3)))
    kwargs = drawn.draw(st.dictionaries(st.sampled_from(["data", "formula", "alpha"]), values))
    methods = [sl.Curve.survival, sl.Lifetimes.__init__, sl.Lifetimes.__getitem__]
    for function in [sl.cox, sl.fit, sl.compare, sl.aic_table, sl.load, *methods]:
        advice = explain(function, args, kwargs, TypeError())
        assert advice is None or advice.strip()


def test_the_advice_names_only_functions_that_exist():
    every = " ".join(advice for entries in habits().values() for advice in entries.values())
    mentioned = set(re.findall(r"\bsl\.(\w+(?:\.\w+)?)", every))
    assert len(mentioned) > 20
    assert all(callable(attrgetter(name)(sl)) for name in mentioned)


def test_functions_and_results_keep_their_help_and_still_pickle(names):
    assert list(inspect.signature(sl.Weibull).parameters) == ["shape", "scale"]
    shown = pydoc.plain(pydoc.render_doc(sl.kaplan_meier))
    assert re.search(r"kaplan_meier\(data: '?Lifetimes'?\)", shown)  # Python 3.14 drops the quotes
    for function in (sl.kaplan_meier, sl.cox, sl.Lifetimes.subset):
        assert pickle.loads(pickle.dumps(function)) is function
    for name in ("data", "km", "fit", "law", "test"):
        assert repr(pickle.loads(pickle.dumps(names[name]))) == repr(names[name])
    assert pickle.loads(pickle.dumps(names["km"].survival))(10) == pytest.approx(8 / 21)
