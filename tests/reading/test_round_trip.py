"""Whatever table is written, in whatever form, reading it gives that table or a `DataError`."""

import csv
import datetime as dt
import io
from dataclasses import dataclass

import openpyxl
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from readings import attempt

NAMES = ["Controle", "dose alta", "São Paulo", "007", "7", "a;b", 'a "b"', "1,5 mg", "$5", "Total"]
WORDS = [(0, 1), ("Não", "Sim"), ("vivo", "óbito"), ("FALSE", "TRUE"), (1, 2)]
DAY = dt.date(2019, 1, 1)

subjects = st.tuples(
    st.integers(0, 400) | st.integers(0, 10**7),
    st.booleans(),
    st.sampled_from(NAMES),
    st.none() | st.integers(-(10**6), 10**7),
    st.integers(0, 700),
)


def tables(least):
    """The first subject has the event: of codes 1 and 2, a column of ones is anybody's guess."""
    lists = st.lists(subjects, min_size=least, max_size=8)
    return lists.map(lambda rows: [(rows[0][0], True, *rows[0][2:]), *rows[1:]])


@dataclass
class Form:
    sep: str
    decimal: str
    digits: int
    thousands: bool
    words: tuple
    gap: str
    dates: str | None
    order: list
    top: str
    row_names: bool
    quoting: int
    encoding: str
    ending: str

    def __post_init__(self):
        """Unless told, 1,250 between semicolons and 1.250 between commas or spaces are 1.25."""
        if self.digits == 0 and (self.sep, self.decimal) in [(";", "."), (",", ","), (" ", ",")]:
            self.thousands = False

    def number(self, units):
        if self.sep == "xlsx":
            return units / 10**self.digits
        text = f"{units / 10**self.digits:{'_' * self.thousands}.{self.digits}f}"
        return text.replace(".", self.decimal).replace("_", {".": ",", ",": "."}[self.decimal])


forms = st.builds(
    Form,
    sep=st.sampled_from([*";,\t| ", "xlsx"]),
    decimal=st.sampled_from(".,"),
    digits=st.integers(0, 4),
    thousands=st.booleans(),
    words=st.sampled_from(WORDS),
    gap=st.sampled_from(["", "NA", "n/d", "Não informado"]),
    dates=st.sampled_from([None, None, "%d/%m/%Y", "%m/%d/%Y", "%Y-%m-%d", "%d%m%Y", "%d.%m.%y"]),
    order=st.permutations(range(5)),
    top=st.sampled_from(["header", "title", "none"]),
    row_names=st.booleans(),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "cp1252", "utf-16"]),
    ending=st.sampled_from(["\n", "\r\n"]),
)


def write(path, table, form):
    """Returns the options that name the columns."""
    header, lines = ["fim" if form.dates else "tempo", "status", "grupo", "x", "inicio"], []
    for time, event, group, x, start in table:
        first, last = (DAY + dt.timedelta(days) for days in (start, start + time % 1000))
        end = f"{last:{form.dates}}" if form.dates else form.number(time)
        value = (form.gap or "NA" * (form.sep == " ")) if x is None else form.number(x)
        lines.append([end, form.words[event], group, value, f"{first:{form.dates or '%Y-%m-%d'}}"])
    header, *lines = ([line[i] for i in form.order] for line in [header, *lines])
    if form.row_names and form.top != "none" and form.sep != "xlsx":
        lines = [[n, *line] for n, line in enumerate(lines, start=1)]
    lines = {"header": [header], "title": [["Estudo de 2021"], [], header], "none": []}[
        form.top
    ] + lines
    if form.sep == "xlsx":
        book = openpyxl.Workbook()
        for line in lines:
            book.active.append(line)
        book.save(path)
    else:
        text = io.StringIO()
        dialect = {"delimiter": form.sep, "lineterminator": form.ending, "quoting": form.quoting}
        csv.writer(text, **dialect).writerows(lines)
        path.write_bytes(text.getvalue().encode(form.encoding))
    options = {"group": "grupo", "covariates": "x", "missing": []}
    options |= {"names": header} if form.top == "none" else {}
    return options | ({"start": "inicio", "end": "fim"} if form.dates else {})


def as_written(table, form):
    scale = 10**form.digits
    return [
        [
            time % 1000 if form.dates else time / scale,
            event,
            group,
            None if x is None else x / scale,
        ]
        for time, event, group, x, _ in table
    ]


def as_read(data):
    x = data.covariates["x"].astype(object).where(pd.notna, None)
    return [list(row) for row in zip(data.time, data.event, data.group, x, strict=True)]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("round_trip") / "dados"


@given(table=tables(1), copies=st.sampled_from([1, 110]), form=forms)
def test_a_table_is_never_read_as_another_in_silence(path, table, copies, form):
    options = write(path, table * copies, form)
    data, said = attempt(path, **options)
    if data is not None and not said:
        assert as_read(data) == as_written(table * copies, form)


@given(table=tables(3), copies=st.sampled_from([1, 40]), form=forms)
def test_with_its_conventions_named_it_is_read_as_it_is(path, table, copies, form):
    table = [(t, e, "Parcial" if g == "Total" else g, x, s) for t, e, g, x, s in table]
    options = write(path, table * copies, form)
    options |= {"decimal": form.decimal, "event_value": form.words[1]}
    data, said = attempt(path, **options, dayfirst=form.dates != "%m/%d/%Y")
    assert data is not None, said
    assert as_read(data) == as_written(table * copies, form)
