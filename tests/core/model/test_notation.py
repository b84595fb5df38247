import math
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core import InputError
from core.model import figures
from core.model.formula import FormulaError, parse_formula
from core.model.notation import Notation


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("0.95", 0.95),
        ("0,95", 0.95),
        ("0,950", 0.95),
        ("99.9 %", 0.999),
        ("1,200.50", 1200.5),
        ("1.200,50 €", 1200.5),
        ("$1 200", 1200),
        ("−2.5e-3", -0.0025),
        ("0.9..0.95", {"interval": [0.9, 0.95]}),
        ("90-95%", {"interval": [0.9, 0.95]}),
        ("between 0.90 and 0.95", {"interval": [0.9, 0.95]}),
        ("0.9 +/- 0.02", {"normal": [0.9, 0.02]}),
        ("(0.8; 0.85; 0.9; 0.95)", {"fuzzy": [0.8, 0.85, 0.9, 0.95]}),
        ("uniform 1..2", {"uniform": [1, 2]}),
        ("MTBF 40,000 h", {"mtbf": 40000}),
        ("5 years", {"mtbf": 43800}),
        ("4 FPMH", {"failure_rate": 4e-6}),
        ("2e-6 per hour", {"failure_rate": 2e-6}),
        ("4000 FIT", {"fit": 4000}),
        ("Weibull 1.6; 42000 h", {"weibull": {"shape": 1.6, "scale": 42000}}),
        ("gamma(2, 0.005)", {"gamma": {"shape": 2, "rate": 0.005}}),
        ("choose 0.5..0.99", {"choose": [0.5, 0.99]}),
    ],
)
def test_reads(text, value):
    assert Notation().parse(text) == value


def test_only_the_ambiguous_form_follows_the_locale():
    assert [Notation(".").parse(text) for text in ("1,200", "1.200", "1,20")] == [1200, 1.2, 1.2]
    assert [Notation(",").parse(text) for text in ("1,200", "1.200", "1.20")] == [1.2, 1200, 1.2]


@pytest.mark.parametrize("text", ["", "abc", "1.2.3", "12,34,5", "1 2", "nan", "inf", "1e", "0.9 ± 5%", "MTBF", "."])
def test_refuses(text):
    with pytest.raises(InputError):
        Notation().parse(text)


numbers = st.floats(-1e90, 1e90) | st.integers(-(10**7), 10**7).map(lambda n: n / 1000)
pairs = st.lists(numbers, min_size=2, max_size=2)
values = st.one_of(
    numbers,
    *(st.fixed_dictionaries({form: pairs}) for form in ("interval", "normal", "uniform", "choose")),
    *(st.fixed_dictionaries({form: numbers}) for form in ("mtbf", "fit", "failure_rate")),
    st.fixed_dictionaries({"fuzzy": st.lists(numbers, min_size=3, max_size=4)}),
    st.fixed_dictionaries({"gamma": st.fixed_dictionaries({"shape": numbers, "rate": numbers})}),
    st.fixed_dictionaries(
        {"weibull": st.fixed_dictionaries({"shape": numbers, "scale": numbers}, optional={"location": numbers})}
    ),
)


@given(values, st.sampled_from(".,"))
def test_what_is_printed_reads_back_exactly(value, mark):
    assert Notation(mark).parse(Notation(mark).format(value)) == value


WORDS = [*"0123456789.,;()[]%± e-+/", "..", "mtbf", "h", "y", "fit", "weibull", "gamma", "choose", " to ", "e999", "²"]


@given(st.text(max_size=30) | st.lists(st.sampled_from(WORDS), max_size=14).map("".join))
def test_any_text_ends_in_a_value_or_a_clear_error(text):
    with suppress(InputError):
        assert isinstance(Notation().parse(text), int | float | dict)


@pytest.mark.parametrize(
    "text",
    [
        "-x^2",
        "2^x^2",
        "2**-x",
        "1 - x - 3",
        "12 / x / 2",
        "-(x + 1) * 2.5e-1",
        "max(1, x, 2) + min(x, pi)",
        "exp(log(x)) + abs(-x)",
    ],
)
def test_formulas_bind_as_in_python(text):
    assert parse_formula(text)({"x": 3}) == pytest.approx(eval(text.replace("^", "**"), vars(math) | {"x": 3}))


def test_a_python_keyword_can_name_data():
    assert parse_formula("lambda * in")({"lambda": 2, "in": 4}) == 8


@given(
    st.text(max_size=20)
    | st.lists(st.sampled_from([*"x019.+-*/^(),", "exp(", "log(", "min(", "e9"]), max_size=16).map("".join)
)
def test_any_formula_ends_in_a_finite_value_or_a_clear_error(text):
    with suppress(FormulaError):
        formula = parse_formula(text)
        assert math.isfinite(formula(dict.fromkeys(formula.names, 2)))


@pytest.mark.parametrize("text", ["(" * 400 + "x" + ")" * 400, "-" * 900 + "x", "x+" * 600 + "x"])
def test_outsize_formulas_are_refused(text):
    with pytest.raises(FormulaError, match=r"too deeply|at most"):
        parse_formula(text)


@given(st.floats(1e-300, 0.5))
def test_a_reliability_never_prints_as_one(fails):
    text = figures.reliability(1 - fails, fails)
    shown = float(text.removeprefix("1 − ")) if text.startswith("1") else 1 - float(text)
    assert shown == pytest.approx(fails, rel=0.01, abs=0)


def test_a_price_s_deviation_may_be_a_share_of_it():
    assert Notation().parse("850 ± 10%") == {"normal": [850, 85]}
