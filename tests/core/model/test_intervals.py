import numpy as np
from hypothesis import given, settings
from support.building import generators

from core.model.formula import FUNCTIONS, FormulaError, parse_formula
from core.model.intervals import enclosure


def random_formula(rng, depth):
    if not depth:
        return rng.choice(["r", "r", "r", "2", "3", "0.5", "7", "-1", "-2"])
    left, right = (random_formula(rng, rng.randrange(depth)) for _ in range(2))
    name = rng.choice([*FUNCTIONS, *"+-*/^^", *"+-*/^^"])
    if name in FUNCTIONS:
        return f"{name}({left}, {right})" if FUNCTIONS[name].nin == 2 else f"{name}({left})"
    return f"({left}) {name} ({right})"


@settings(max_examples=settings().max_examples * 10)
@given(generators)
def test_every_value_lies_in_the_enclosure(rng):
    formula = parse_formula(random_formula(rng, 4))
    low, high = np.sort([[rng.uniform(-4, 4)], [rng.uniform(-4, 4)]], axis=0)
    ends = enclosure(formula, {"r": high}, "r", low)
    try:
        values = np.clip(formula({"r": np.linspace(low[0], high[0], 200)}), -1e100, 1e100)
    except FormulaError:
        return
    assert ends.low[0] <= values.min() <= values.max() <= ends.high[0]


def test_a_formula_that_names_r_once_is_enclosed_exactly():
    ends = enclosure(parse_formula("(-1000 / log(r))^1.5"), {"r": np.array([0.9])}, "r", np.array([0.5]))
    assert np.allclose(np.ravel(ends), (-1000 / np.log([0.5, 0.9])) ** 1.5, rtol=1e-12)
