"""A known list, dressed in a random mixture of people's habits, is read as it was or refused with a cause."""

import pytest
from hypothesis import given, settings
from support.building import generators
from support.workbooks import WORKBOOKS, Table, as_csv

import core
from core.model.plausibility import typical_life

# A header, a unit, and the figure for a life in hours.
LIVES = [
    *((name, "h", lambda hours: hours) for name in ("MTBF", "Predicted MTTF")),
    ("MTBF Inherent", "years", lambda hours: hours / 8760),
    ("MTBF", "days", lambda hours: hours / 24),
    ("MTBF", "x1000 h", lambda hours: hours / 1000),
    ("Failure rate", "FIT", lambda hours: 1e9 / hours),
    ("λp", "FPMH", lambda hours: 1e6 / hours),
    ("Hazard rate", "x10^-6/h", lambda hours: 1e6 / hours),
    ("Failure rate", "per year", lambda hours: 8760 / hours),
]
NAMES = ["Item", "Equipment", "LRU", "Part number", "Description", "MPN", "COMPONENT"]
UNKNOWN_UNIT = "cycles"


def dressed(rng, parts):
    """The file, the flags that it needs, and what it may be refused for."""
    write = rng.choice([as_csv, as_csv, *WORKBOOKS])
    is_workbook = write is not as_csv
    (title, unit, figure), refusal = rng.choice(LIVES), None
    if rng.random() < 0.05:
        unit = refusal = UNKNOWN_UNIT
    where = rng.choice(["header", "header", "above", "below", "column", *["format"] * is_workbook])
    if where == "format" and unit[0] == "x":
        where = "header"
    headers = {
        "name": rng.choice(NAMES),
        "life": f"{title} ({unit})" if where == "header" else title,
        "cost": rng.choice(["Cost", "Unit price", "UnitCost", "Cost (each)"]),
        "qty": rng.choice(["Qty", "Number of units", "Quantity (pcs)"]),
    }
    extras = {
        "total": "Total cost",
        "heat": "Max (°C)",
        "maker": "Supplier",
        **({"old": headers["cost"]} if is_workbook else {}),
    }
    headers |= {key: text for key, text in extras.items() if rng.random() < 0.25}
    keys = rng.sample(list(headers), len(headers))
    if where == "column":
        keys.insert(keys.index("life") + 1, "unit")
        headers["unit"] = "Unit"

    def record(name, hours, cost, qty):
        values = {"name": name, "life": figure(hours), "cost": cost, "qty": qty, "unit": unit}
        return values | {"total": cost * qty, "heat": 70, "maker": "Acme", "old": cost / 2}

    records = [record(*part) for part in parts]
    if rng.random() < 0.3:
        records.insert(rng.randrange(len(records)), record("Jumper", 5e6, 0.5, 0))
    for state in ("struck", "hidden"):
        if is_workbook and rng.random() < 0.3:
            records.insert(rng.randrange(len(records)), record(f"Old {state} pump", 12_345, 99, 1) | {state: True})
    if rng.random() < 0.5:
        weighted = rng.random() < 0.5
        hours = 1 / sum((qty if weighted else 1) / hours for _, hours, _, qty in parts)
        cost = round(sum(cost * (qty if weighted else 1) for _, _, cost, qty in parts), 2)
        label = rng.choice(["Total", "TOTAL FIT", "Grand total:", "", "Skid 4", "System"])
        total = {"name": label, "cost": cost} | ({"life": figure(hours), "unit": unit} if rng.random() < 0.7 else {})
        records += [{}] * rng.randint(0, 1) + [total]
    rows = [[headers[key] for key in keys], *([each.get(key, "") for key in keys] for each in records)]
    states = [{}, *records]
    if where in ("above", "below"):
        rows.insert(where == "below", [unit * (key == "life") for key in keys])
        states.insert(0, {})
    before = rng.choice([[], [["Pump station, revision 2"], []], [["Project", "North plant"], ["Date", 2024], []]])
    after = rng.choice([[], [[], ["Source: data sheets"]], [[], ["Duty cycle", 0.5], ["* estimated"]]])

    def rows_with(state):
        return {len(before) + number for number, each in enumerate(states) if state in each}

    table = Table([*before, *rows, *after], rows_with("hidden"), struck_rows=rows_with("struck"))
    table.hidden_columns = {keys.index("old")} if "old" in keys else set()
    table.labels = {keys.index("life"): unit} if where == "format" else {}
    return write(table), {"hidden": "skip"}, refusal


@settings(max_examples=2 * settings().max_examples)
@given(generators)
def test_the_result_is_the_clean_one_or_a_refusal_with_its_cause(read, rng):
    parts = [
        (f"P-{number}", rng.randint(20, 900) * 1000, rng.randint(1000, 99_999) / 100, rng.randint(1, 3))
        for number in range(rng.randint(2, 6))
    ]
    content, options, refusal = dressed(rng, parts)
    if refusal:
        with pytest.raises(core.InputError, match=refusal):
            read(content, **options)
        return
    blocks = read(content, **options).project.system.blocks
    found = [(b.name, typical_life(p.reliability), p.data["cost"], b.needed) for b in blocks for p in b.parts]
    assert found == [(name, pytest.approx(hours), cost, qty) for name, hours, cost, qty in parts]
    assert all(block.max is None for block in blocks)
