"""What a column of a parts list means, by its header."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from core.files.sheets.sheet import Sheet, Value
from core.model.project import Study
from core.model.units import TIME_UNITS

# By role: its title, and the headers that it goes by, the most telling first.
_Roles = Mapping[str, tuple[str, str]]
ROLES: dict[Study, _Roles] = {
    "redundancy": {
        "block": ("Block", "block, block name, subsystem, sub system, stage, function, element"),
        "part": (
            "Part",
            "part, part name, part number, part no, part #, p n, pn, component, component name, name, model",
        ),
        "parent": ("Parent", "parent, parent assembly, parent block"),
        "reliability": ("Reliability", "reliability, unit reliability"),
        "mtbf": ("MTBF", "mtbf, mttf, mean time between failures, mean time to failure"),
        "fit": ("FIT", "fit, fits, fit rate"),
        "rate": ("Failure rate", "failure rate, failures, lambda, λ, fpmh"),
        "mttr": ("MTTR", "mttr, mean time to repair, repair time, time to repair, repair, mdt, mean down time"),
        "lead_hours": ("Lead time", "lead time, leadtime, lead, delivery time, spares lead time, procurement time"),
        "repair_cost": ("Repair cost", "repair cost, cost per repair, cost of repair"),
        "capacity": ("Capacity", "capacity, unit capacity, rated capacity, rating"),
        "demand": ("Demand", "demand, required capacity, load"),
        "needed": ("Needed", "needed, units needed, quantity, qty"),
        "min": ("Min", "min, minimum, min units, min qty, min quantity"),
        "max": ("Max", "max, maximum, max units, max qty, max quantity"),
        "redundancy": ("Redundancy", "redundancy"),
        "switch": ("Switch", "switch, switch reliability"),
        "switching": ("Switching", "switching"),
        "dormancy": ("Dormancy", "dormancy, dormancy factor"),
        "changeover_hours": ("Changeover time", "changeover time, changeover"),
        "crews": ("Crews", "crews, repair crews"),
        "min_stock": ("Min stock", "min stock, minimum stock"),
        "max_stock": ("Max stock", "max stock, maximum stock"),
        "copies": ("Trains", "trains, copies"),
        "copies_needed": ("Trains needed", "trains needed, copies needed"),
        "excluded": ("Excluded", "excluded"),
        "common_cause": ("Common cause", "common cause, beta factor"),
        "mix": ("Mix", "mix"),
        "arrangement": ("Arrangement", "arrangement"),
        "blocks_needed": ("Blocks needed", "blocks needed"),
        "links": ("Links", "links"),
        "owner_notes": ("Block notes", "block notes"),
        "notes": ("Notes", "notes, note, comment, comments, remarks"),
    },
    "replacement": {
        "block": (
            "Component",
            "component, old component, obsolete component, obsolete part, old part, equipment, asset, part, name",
        ),
        "part": ("Challenger", "challenger, replacement, new part, new component"),
        "rate": ("Failures a year", "failures a year, failures, failure rate, old failure rate, old failures, hazard"),
        "mtbf": ("MTBF", "mtbf, mttf"),
        "age_years": ("Age", "age"),
        "failure_cost": ("Cost of a failure", "cost of a failure, failure cost, cost per failure"),
        "energy_cost_per_year": (
            "Energy cost a year",
            "energy cost a year, energy cost per year, energy cost, annual energy cost",
        ),
        "must_replace": ("Must replace", "must replace, forced, mandatory"),
        "new_rate": (
            "Its failures a year",
            "its failures a year, new failures, new failure rate, challenger failures, challenger failure rate",
        ),
        "energy_saving": ("Energy saving", "energy saving, energy savings, saving"),
        "owner_notes": ("Component notes", "component notes"),
        "notes": ("Notes", "notes, note, comment, comments, remarks"),
    },
}
ROLES["availability"] = ROLES["redundancy"]
REPAIR_ROLES = ("mttr", "lead_hours", "repair_cost", "changeover_hours", "crews", "min_stock", "max_stock")
TIME_ROLES = ("mttr", "lead_hours", "changeover_hours")
RESOURCES = {
    "cost": "unit cost, unit price, cost per unit, price per unit, cost each, cost, price, purchase price",
    "weight": "unit weight, unit mass, weight, mass",
    "volume": "unit volume, volume",
    "space": "space",
    "power": "power, power consumption, power draw",
}
_HOURS, _YEARS = "(?:h|hrs?|hours?)", "(?:a|y|yrs?|years?|annum)"
_PER = "(?:f|failures?|1)? ?(?:/|per|a) ?"
# By role and unit: its title, and how it is written.
_RATE_UNITS = {
    "fpmh": (
        "per million hours",
        rf"fpmh|{_PER}(?:million|10\^?6|1e\+?0?6|m) ?{_HOURS}|(?:10\^?-6|1e-0?6) ?/ ?{_HOURS}",
    ),
    "fit": ("FIT", rf"fits?|{_PER}(?:billion|10\^?9|1e\+?0?9) ?{_HOURS}|(?:10\^?-9|1e-0?9) ?/ ?{_HOURS}"),
    "thousand": ("per thousand hours", rf"{_PER}(?:thousand|1[,. ]?000|10\^?3|k) ?{_HOURS}"),
    "percent_thousand": ("percent per thousand hours", rf"% ?{_PER}(?:thousand|1[,. ]?000|10\^?3|k) ?{_HOURS}"),
    "hour": ("per hour", rf"{_PER}{_HOURS}|h\^?-1"),
    "year": ("per year", rf"{_PER}{_YEARS}|fpy"),
}
_TIME_UNITS = {key: (unit.title, _YEARS if key == "year" else unit.pattern) for key, unit in TIME_UNITS.items()}
_SHARE_UNITS = {"fraction": ("a fraction", "fraction|-|0-1"), "percent": ("percent", "%|percent|pct")}
UNITS = {
    "rate": _RATE_UNITS,
    "new_rate": _RATE_UNITS,
    "mtbf": _TIME_UNITS,
    "age_years": _TIME_UNITS,
    **dict.fromkeys(TIME_ROLES, _TIME_UNITS),
    "reliability": _SHARE_UNITS,
    "energy_saving": _SHARE_UNITS,
}
_BARE_UNITS = "kg|g|t|lbs?|eur|usd|gbp|chf|[$€£]|k?w|m2|m3|l"
_WIDE_BRACKETS = str.maketrans("\uff08\uff09\uff3b\uff3d", "()[]")
_MOST_ROWS_ABOVE = 100
_TOLD_BY_HEADERS: tuple[Study, ...] = ("redundancy", "replacement")


@dataclass(frozen=True)
class Column:
    """A resource's role is "resource:NAME", and that of a formula's data "data:NAME". No role leaves it out."""

    header: str
    role: str = ""
    unit: str = ""  # a key of UNITS where the role has some and the unit is known, and otherwise as it was written


class Header(NamedTuple):
    row: int
    study: Study
    recognised: int  # columns


def is_amount(role: str) -> bool:
    """Such a column has a unit of the user's own, which is compared and never converted."""
    return ":" in role or "cost" in role or role in ("capacity", "demand")


def unit_key(role: str, text: str) -> str | None:
    written = unicodedata.normalize("NFKC", text).lower().replace("−", "-")
    return next(
        (key for key, (_, pattern) in UNITS[role].items() if key == written or re.fullmatch(pattern, written)), None
    )


def find_header(sheet: Sheet) -> Header:
    best = Header(next((number for number, row in enumerate(sheet.rows) if row), 0), "redundancy", 0)
    for number, row in enumerate(sheet.rows[:_MOST_ROWS_ABOVE]):
        for study in _TOLD_BY_HEADERS:
            roles = [column.role for column in read_header(row, study) if column.role]
            # Only a column of challengers tells a replacement study.
            if len(roles) > best.recognised and (study == "redundancy" or "part" in roles):
                best = Header(number, study, len(roles))
    return best


def read_header(row: Sequence[Value], study: Study, known: Mapping[str, str] | None = None) -> list[Column]:
    """`known` has the roles of the open project's own columns, by name. Of two for one role, the more telling wins."""
    names = {
        name: (role, rank) for role, (_, text) in ROLES[study].items() for rank, name in enumerate(text.split(", "))
    }
    names |= {
        name: (f"resource:{role}", rank)
        for role, text in RESOURCES.items()
        for rank, name in enumerate(text.split(", "))
    }
    names |= {
        _words(name): (role, -1)
        for name, role in (known or {}).items()
        if _words(name) not in names or role.startswith("resource")
    }
    read = [_recognise(" ".join(str(cell).translate(_WIDE_BRACKETS).split())[:200], names) for cell in row]
    winners = {
        column.role: index for index, (column, _) in sorted(enumerate(read), key=lambda each: (-each[1][1], -each[0]))
    }
    return [
        column if winners[column.role] == index else replace(column, role="", unit="")
        for index, (column, _) in enumerate(read)
    ]


def _recognise(header: str, names: Mapping[str, tuple[str, int]]) -> tuple[Column, int]:
    if own := re.fullmatch(r"(Resource|Data): (.+?)(?: \[(.*)\])?", header):
        return Column(header, f"{own[1].lower()}:{own[2]}", own[3] or ""), -2
    bracketed = re.fullmatch(r"(.*?)\s*[(\[{](.*)[)\]}]\W*", header)
    name, unit = (bracketed[1], bracketed[2].strip()) if bracketed else (header, "")
    # Without brackets, whatever follows the name counts as its unit only if it is one.
    cuts = [] if bracketed else [gap.start() for gap in re.finditer(r"[ _,/%]", name)][::-1]
    for stem, rest in [
        (name, unit),
        *((name[:cut], re.sub(r"^[ _,]*(in )?", "", name[cut:]).replace("_", " ")) for cut in cuts),
    ]:
        role, rank = names.get(_words(stem), ("", 0))
        rest = rest or {"fpmh": "fpmh"}.get(
            _words(stem), "per year" if _words(stem).endswith("failures a year") else ""
        )
        if role in UNITS:
            key = unit_key(role, rest)
            if key or stem == name:
                return Column(header, role, key or rest), rank
        elif role and (stem == name or (is_amount(role) and re.fullmatch(_BARE_UNITS, rest.lower()))):
            return Column(header, role, rest if is_amount(role) else ""), rank
    return Column(header), 0


def _words(name: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", name))
    return " ".join(re.findall(r"[^\W_]+|#", spaced.lower()))
