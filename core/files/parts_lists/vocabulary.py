"""The words of parts lists: headers, units, and the labels of rows that are not parts. Patterns are in lower case."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from core.model.fields import BLOCK, CHALLENGER, COMPONENT, FIELDS, PART, fields_on
from core.model.project import StudyName
from core.model.quantities import HOURS_PER_YEAR
from core.model.studies import STUDIES
from core.model.units import TIME_UNITS

# By role: its title, and the headers that it goes by, the most telling first. With none, only the user gives it.
# These are the names, the ways to state a life, and what says how to read a list. The table of fields has the rest.
_Roles = Mapping[str, tuple[str, str]]
_UNIT = ("Unit of another column", "unit, units, uom, unit of measure, time unit, time units, currency, ccy")
_OF_BLOCKS = {
    "block": ("Block", "block, block name, subsystem, sub system, stage, function, element"),
    "part": (
        "Part",
        "part, part name, part number, part no, part #, p n, pn, component, component name, name, model, "
        "mpn, manufacturer part number, mfr part number, lru, lru name, equipment, equipment name, asset name, "
        "machine name, device name, item name, item, asset, device, description, part description, "
        "item description, asset description, equipment description, item number, item no, type",
    ),
    "tag": (
        "Tag or reference",
        "tag, tag number, tag no, equipment tag, reference, references, ref, designator, designators, "
        "reference designator, reference designators, ref des, position, equipment, asset, functional location, "
        "id, asset tag, asset id, asset number, asset no, equipment id, equipment number, equipment no",
    ),
    "level": ("Level", "level, bom level, indenture, indenture level, lvl, wbs"),
    "parent": (
        "Parent",
        "parent, parent assembly, parent block, parent part, parent item, parent tag, parent id, "
        "assembly, system, next higher assembly, nha",
    ),
    "reliability": ("Reliability", "reliability, unit reliability"),
    "mtbf": (
        "MTBF",
        "mtbf, mttf, mean time between failures, mean time between failure, mean time to failure, mean life, mttfd",
    ),
    "shape": ("Weibull shape", "weibull shape, weibull beta, shape, shape parameter, shape factor, beta, β"),
    "scale": ("Weibull scale", "weibull scale, weibull eta, characteristic life, scale, scale parameter, eta, η"),
    "location": ("Weibull location", "weibull location, weibull gamma, location parameter, gamma, γ"),
    "fit": ("FIT", "fit, fits, fit rate"),
    "rate": (
        "Failure rate",
        "failure rate, failure rates, hazard rate, lambda, lambda p, λ, λp, λb, λg, fpmh, afr, fr, failures",
    ),
    "fitted": ("Fitted (yes or no)", ""),
    "unfitted": ("Not fitted (yes or no)", ""),
}
_OF_COMPONENTS = {
    "block": (
        "Component",
        "component, old component, obsolete component, obsolete part, old part, equipment, asset, part, name",
    ),
    "part": ("Challenger", "challenger, replacement, new part, new component"),
    "mtbf": ("MTBF", "mtbf, mttf"),
}


def _with_fields(own: _Roles, *owners: str) -> _Roles:
    fields = (field for field in fields_on(*owners) if field.role not in (*own, "data"))
    roles = {field.role: (field.headers.partition(", ")[0], field.headers.lower()) for field in fields}
    return {**own, **roles, "pack": ("Units in a price", ""), "unit": _UNIT}


def roles_of(*kinds: str) -> tuple[str, ...]:
    """Lists the roles of the fields that a parts list holds, and whose values are of these kinds."""
    return tuple(field.role for field in fields_on(BLOCK, PART, COMPONENT, CHALLENGER) if field.kind in kinds)


_OWN_ROLES = {BLOCK: _OF_BLOCKS, COMPONENT: _OF_COMPONENTS}
ROLES = {kind.name: _with_fields(_OWN_ROLES[kind.owners], kind.owners, kind.items) for kind in STUDIES.values()}
TIME_ROLES, COUNT_ROLES = roles_of("time"), roles_of("count", "counts")
AMOUNT_ROLES = set(roles_of("number", "money", "quantity")) - {"age_years"}
FACTOR_ROLES, SHARE_ROLES = roles_of("factor"), roles_of("reliability", "share")
UNIT_IS_ASKED = [field.role for field in FIELDS if field.asks_unit]
MAY_BE_BLANK = [field.role for field in FIELDS if field.if_blank]  # a notice says what the blank is taken for
PLACEHOLDERS = ("", "n/a", "N/A", "-", "–", "—")
LIFE_ROLES = ("reliability", "scale", "mtbf", "fit", "rate")  # of several in a row, the first counts
CONSTANT_RATES = {"mtbf", "fit", "failure_rate"}  # the keys that a project states one by
NAME_ROLES = ("block", "part", "tag", "parent")
TEXT_ROLES = (*NAME_ROLES, "level", "unit", "notes", "owner_notes")
WORD_ROLES = (*roles_of("choice", "flag", "links"), "pack", "fitted", "unfitted")
RESOURCES = {
    "cost": "unit cost, unit price, cost per unit, price per unit, cost each, cost, price, purchase price",
    "weight": "unit weight, unit mass, weight, mass",
    "volume": "unit volume, volume",
    "space": "space",
    "power": "power, power consumption, power draw",
}


def title_of(study: StudyName, role: str) -> str:
    return ROLES[study][role][0] if role in ROLES[study] else role.replace(":", ": ").capitalize()


class Unit(NamedTuple):
    title: str
    size: Decimal = Decimal(1)  # of a time, in minutes; of a rate, the hours in which a rate of 1 is one failure


_TIMES = {key: Unit(unit.title, Decimal(unit.minutes)) for key, unit in TIME_UNITS.items()}
_RATES = {
    "fpmh": Unit("per million hours", Decimal(10**6)),
    "fit": Unit("FIT", Decimal(10**9)),
    "thousand": Unit("per thousand hours", Decimal(10**3)),
    "percent_thousand": Unit("percent per thousand hours", Decimal(10**5)),
    **{
        key: Unit(f"per {key}", Decimal(TIME_UNITS[key].minutes) / 60)
        for key in ("hour", "day", "week", "month", "year")
    },
    "percent_year": Unit("percent per year", Decimal(100 * HOURS_PER_YEAR)),
}
_SHARES = {"fraction": Unit("a fraction"), "percent": Unit("percent")}
UNITS = {
    **dict.fromkeys(("rate", "new_rate", "fit"), _RATES),
    **dict.fromkeys(("mtbf", "scale", "location", "age_years", *TIME_ROLES), _TIMES),
    **dict.fromkeys(SHARE_ROLES, _SHARES),
}
TIME_WORDS = {key: unit.pattern for key, unit in TIME_UNITS.items()} | {
    "hour": "(?:operating |flight |running |calendar )?(?:h|hrs?|hours?|fh|hh?:mm|std|stunden|heures)",
    "year": "(?:a|y|yrs?|years?|annum|jahre|ans)",
}
RATE_WORDS = {"fpmh": "fpmh|f/mh|fpm", "fit": "fits?|fpbh", "thousand": "fpkh", "hour": "fph", "year": r"fpy|p\.?a\.?"}
SHARE_WORDS = {"fraction": "fraction|probability|0-1", "percent": "%|percent|per cent|pct"}
MULTIPLES = {"k": 3, "thousand": 3, "000": 3, "m": 6, "mio": 6, "million": 6, "bn": 9, "billion": 9}
MONEY = "k?(?:eur|usd|gbp|chf|jpy|cny|inr|cad|aud|sek|nok|dkk|pln|[$€£¥₹])"
AMOUNT_UNITS = f"kg|g|t|lbs?|oz|{MONEY}|[km]?w|k?va|c?m[23]|l"
SAME_UNIT = {"€": "eur", "$": "usd", "us$": "usd", "£": "gbp", "₹": "inr", "¥": "jpy"}
IMPLIED_UNITS = {"fpmh": "fpmh", "failures a year": "year", "its failures a year": "year"}
A_YEAR = "annual|yearly"
A_SHARE_OF_A_YEAR = "afr|annuali[sz]ed"  # a percentage as often as not

# Words beside a header's name, which say that it is for one unit, for the whole row, something else, or nothing.
PER_UNIT = "(?:per|/|for) ?(?:unit|item|piece|part|device|component|pcs?)"
EACH = f"{PER_UNIT}|each|ea|unit|single"
WHOLE_ROW = "total|tot|extended|ext|line|sum|σ|combined|(?:[x*×] ?)?(?:qty|quantity)(?: ?[x*×])?"
BEFORE_FACTORS = "base|basic|generic"  # such a rate loses to any other
SOMETHING_ELSE = (
    "target|goal|required|requirement|source|method|basis|confidence|share|contribution|allocated|allocation|"
    "budget|limit|lower|upper|min|max|old|previous|system|date|class|code|mode|ratio|rank|cumulative|"
    "repair|maintenance|shipping|labou?r|installation|downtime|energy|supply|factor|type|safe|dangerous|residual"
)
NO_MATTER = (
    r"adjusted|derated|final|generic|[0-9]{2} ?% ?(?:u?cl|confidence(?: level)?)|"
    r"predicted|prediction|inherent|base|basic|avg|average|mean|nominal|estimated|est|calculated|calc|typical|typ|"
    r"field|observed|demonstrated|vendor|supplier|manufacturer|data ?sheet|quoted|list|net|value|constant|weibull|"
    r"telcordia|bellcore|oreda|fides|nprd|sr[- ]?332|sn[- ]?29500|iec[- ]?[0-9]{5}|mil[- ]?(?:hdbk)?[- ]?217f?|"
    r"(?:@|at)? ?[-+]?[0-9]{1,3} ?(?:°|deg) ?[cf]|(?:@|at) ?[0-9]{1,3} ?c|in|of|the"
)
PIECES = (
    r"pcs?\.?|stk\.?|pieces?|units?|nos?\.?|#|off|ea\.?|each|qty|count|installed|fitted|used|required|"
    "(?:per |/ ?)(?:system|assembly|assy|board|pcb|card|module|rack|cabinet|panel|skid|machine|vehicle|product)"
)
# These head a role only over figures, since they have other meanings over words.
EVERYDAY_NAMES = (
    *("units", "scale", "shape", "count", "n", "installed", "pcs", "population", "lead", "repair", "fr", "failures"),
    *("power", "rating", "load", "demand", "space", "switch"),
)

# Headers, as their words in lower case with single spaces.
CURRENCY = r"^(?:currency|ccy)(?: code)?$"
ANOTHER_TIME = r"interval|period|frequency|warranty|guarantee|\b(?:age|life|time|duration|every|pm|meter|reading)\b"
STORE = (
    r"\b(?:stock(?:ed)?|on ?hand|on order|re ?order|bin|shelf(?! life)|stores?|storeroom|warehouse|inventory|"
    r"[sq]oh|rop|eoq|balance|(?:order|available|issued) (?:qty|quantity)|(?:qty|quantity) (?:available|issued))\b"
)
_NUMBER_OF = "(?:qty|quantity|no|number|num|nr|units|count|#|n|k|min|minimum)(?: (?:of|on|in))?"
_DUTY = "(?:duty|running|operating|working|required|reqd|needed)"
DUTY_COUNT = f"(?:{_NUMBER_OF} )+{_DUTY}(?: {_NUMBER_OF})*|{_DUTY}(?: (?:qty|quantity|units|count))+|needed"
A_QUANTITY = (
    r"\b(?:q'? ?n?ty|quantity|quantities|quant|how many|(?:no|number|nr|num|#) (?:of|off|per)|count|pcs|pieces|"
    r"installed|fitted|multiplicity|instances|anzahl|menge|stück(?:zahl)?|quantité|qté|cantidad|aantal)\b|"
    r"^(?:(?:units )?per .*|usage|amount|(?:no |number |units )?(?:used|in use|in service)|off|required|nos)$"
)
NO_QUANTITY = (
    rf"{STORE}|\b(?:min|max|minimum|maximum|spares?|order(?:ed)?|issued?|reserved|received|available|sold|pack|box|"
    r"failures?|faults?|breakdowns?|repairs?|starts|cycles?|trips|pins?|poles|phases|ports|channels|stages|"
    r"year|years|month|days|hours|date|cost|price|power|kw|capacity|weight|"
    r"temp|temperature|pressure|voltage|current|speed|flow|time|hrs|h|point)\b"
)
ON_DUTY = rf"\b{_DUTY}\b"
ON_STANDBY = r"\b(?:stand ?by|redundant)\b"
LAYOUT = "config|arrangement|redundan|voting|sparing|duty"
A_BOX = "(?:pack|pk|pkt|packet|box|bx|bag|reel|carton|case|set|lot)"
PACK = (
    rf"(?:std |standard )?{A_BOX}(?: of)?|(?:{A_BOX}|package|packaging) (?:qty|quantity|unit)|"
    r"(?:pack|box|bag|reel|carton) size|"
    rf"(?:qty|quantity|units|pcs|pieces|items) (?:per |in )?(?:{A_BOX}|package)|"
    r"per|(?:price|pricing|priced|cost) (?:units?|per|qty|quantity|basis|base)|sold in|preiseinheit"
)
SOLD_BY = "(?:(?:order|purchase|sales) )?(?:units?|uom|u m|unit of (?:measure|issue))"
YES, NO = "y|yes|x|true|1|✓|✔", "n|no|false|0|-"  # cells
FITTED = (
    "(?:is )?(?:fit|fitted|populated?|placed?|mount(?:ed)?|load(?:ed)?|stuff(?:ed)?|installed|assembled?|"
    "used|in use|in service|included?)(?: y n| (?:in|on) .*)?"
)
UNFITTED = (
    r"dn[pfilm]|no[- ]?(?:fit|load|pop|stuff)|un(?:fitted|populated)|decommissioned|"
    r"omit(?:ted)?|exclude(?:d? from .*)?|"
    r"(?:do not|don.t|not) (?:used|fit|fitted|load(?:ed)?|populated?|placed?|install(?:ed)?|mount(?:ed)?|stuff(?:ed)?)"
)  # cells say this too
# A cell that says that some of the units are spares.
REDUNDANT = (
    r"[2-9] ?x ?100 ?%|[3-9] ?x ?50 ?%|[4-9] ?x ?33 ?%|n ?\+ ?[1-9]|2n|1oo[2-9]|2oo[3-9]|d(?:uty)?/(?:.*/)?s(?:tandby)?"
)

SUM = "(?:grand |sub-? ?)?totals?|sum|summe|gesamt|zwischensumme|somme|σ|overall"
THE_WHOLE = "system|whole system|all|all parts|plant|result"
NEVER_A_PART = r"(?:(?:carried|brought) (?:forward|over)|[bc]/f|average|mean|median|maximum|minimum|target|goal)\W*"
NOTE = (
    r"[*†].*|.*:|(?:notes?|sources?|remarks?|assumptions?|rev(?:ision)?|date|(?:prepared|checked|approved) by)\b.*|"
    "duty(?: cycle)?|(?:ambient |operating )?temp(?:erature)?|environment|mission(?: time)?|confidence(?: level)?|"
    "(?:operating )?hours(?: per year)?|budget|(?:system )?(?:mtbf|mttf|reliability|availability|failure rate|fit)"
)
