"""Which block each row belongs to, and which block that lies in."""

import re
import unicodedata
from collections import Counter
from itertools import pairwise

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.headers import is_figure, text_of
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.rows import Row, listed, naming, rows_named
from core.model.base import quoted
from core.model.faults import InputError

_MOST_SPELLINGS = 10
_OUTLINE = re.compile(r"[1-9][0-9]*(?:\.[0-9]+)*\.[1-9][0-9]*\.?")
_COUNTS = ("needed", "min", "max")


def find_assemblies(plan: Plan, rows: list[Row], notices: list[str]) -> None:
    """Gives each row its assembly, by its level or by its parent's name, which means the nearest such row above."""
    path: list[tuple[int, Row]] = []
    is_outline = any(_OUTLINE.fullmatch(row.values.get("level", "")) for row in rows)
    latest = {key: row for row in reversed(rows) for key in _keys(row)}
    indents = _indents(plan, rows)
    if indents:
        notices.append("A row that is indented is read as a part of the one above it.")
    for row in rows:
        if "parent" in row.values and not plan.is_exported:
            row.parent = latest.get(_key(row.values["parent"]))
        elif (level := indents.get(row, _level(row.values.get("level", ""), is_outline))) is not None:
            if path and level < path[0][0] and not indents and not plan.column("level").is_chosen:
                question = "is above the first row's level. Is it the level in a bill of materials?"
                raise plan.question(plan.index_of["level"], f"row {row.number + 1} {question}", "level")
            while path and path[-1][0] >= level:
                path.pop()
            row.parent = path[-1][1] if path else None
            path.append((level, row))
        elif len(row.filled) > 2 and not re.match("(?i)(?:sub|grand )?total", row.values.get("level", "total")):
            how = f'If it means something else, leave it out (--column "{plan.column("level").header}=")'
            raise InputError(plan.fault(row.number, "level", f"is not a level such as 2 or 1.4. {how}"))
        latest |= dict.fromkeys(_keys(row), row)
        if row.parent:
            row.parent.is_assembly = True


def _keys(row: Row) -> list[str]:
    return [_key(name) for name in (row.values.get("tag"), row.values.get("block") or row.name) if name]


def _indents(plan: Plan, rows: list[Row]) -> dict[Row, int]:
    """Gives the indents of the names, if nothing else gives the structure and the first row stands furthest left."""
    name = plan.index_of.get("part")
    if name is None or not plan.sheet.indents or plan.index_of.keys() & {"block", "parent", "level"}:
        return {}
    indents = {row: plan.sheet.indents.get((row.number, name), 0) for row in rows if not is_figure(row.cells[name])}
    depths = list(indents.values())
    if all(len(row.filled) == 1 for row, depth in indents.items() if depth == depths[0]) and len(set(depths)) < 3:
        return {}  # they are headings
    return indents if depths[0] == min(depths) < max(depths) - 1 else {}


def _level(text: str, is_outline: bool) -> int | None:
    """Reads a level such as 2, ..2 or L2. In an outline, 1.4 is the fourth item at the second level."""
    if is_outline and text:
        return re.sub(r"(?:\.0)*\.?$", "", text, count=1).count(".")
    if re.fullmatch("[A-J]", text):
        return ord(text)
    digits = re.fullmatch(r"\D*([0-9]{1,6})\.?", text)
    return int(digits[1]) if digits else None


def _key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).rstrip(".")


def carry_blocks_down(plan: Plan, rows: list[Row], notices: list[str]) -> None:
    """Gives a row with no block that of its heading, or that of the row above, even if that row is left out."""
    if not plan.index_of.keys() & {"block", "parent", "level"} and not any(row.parent for row in rows):
        _follow_headings(rows)
    if "block" not in plan.index_of:
        return
    above, blank = None, []
    for row in rows:
        if row.left_out in ("a total", "a note"):
            continue
        if above and "block" not in row.values and not row.parent:
            row.values["block"] = above
            blank.append(row)
        above = row.values.get("block")
    if blank and not plan.is_exported:
        notices.append(f"A row with a blank name, such as row {blank[0].number + 1}, belongs with the row above.")


def _follow_headings(rows: list[Row]) -> None:
    """Makes a row with only a name the block of the rows below it.

    Such a row may also be a part that lacks its figures. So the first part must be under a heading, and a heading
    that is the only one must be in capitals or end in a colon.
    """
    rows = [row for row in rows if row.left_out != "a total"]
    lone = (row for row, below in pairwise(rows) if len(row.filled) == 1 < len(below.filled))
    headings = {row for row in lone if not is_figure(row.filled[0])}
    if next((row for row in rows if row in headings or len(row.filled) > 1), None) not in headings:
        return
    marked = {row for row in headings if re.fullmatch(r"[^a-z]{3,}|.*:", text_of(row.filled[0]))}
    if min(headings, key=lambda row: row.number) in marked:
        headings = marked
    elif len(headings) == 1:
        return
    heading = ""
    for row in rows:
        if row in headings:
            heading = text_of(row.filled[0]).rstrip(": ")
            row.left_out = "a heading, whose name the rows below it share"
        elif heading:
            row.values["block"] = heading


def drop_with_their_assemblies(rows: list[Row]) -> None:
    for row in rows:
        above, steps = row.parent, 0
        while above and not above.left_out and steps < 100:
            above, steps = above.parent, steps + 1
        if above and above.left_out and not row.left_out:
            row.left_out = "part of an assembly that is left out"


def shared_blocks(rows: list[Row]) -> dict[str, int]:
    """Gives the blocks that several parts share, each with their number."""
    counts = Counter(row.values["block"] for row in rows if "block" in row.values and _has_figures(row))
    return {name: count for name, count in counts.items() if count > 1}


def _has_figures(row: Row) -> bool:
    return any(role in words.LIFE_ROLES or ":" in role for role in row.values)


def arrange(plan: Plan, rows: list[Row], notices: list[str]) -> list[Row]:
    """Gives each row its block's name and its parent's, and adds the rows of the groups that this calls for."""
    _unify_spellings(rows, notices)
    _part_by_parent(rows)
    if not plan.infers_blocks:
        return rows
    shared = shared_blocks(rows)
    rows = _each_its_own(plan, rows, set(shared) if plan.groups == "required" else set(), notices)
    if shared and plan.groups is None:
        blocks = listed([f"{quoted(name)} ({count})" for name, count in shared.items()])
        fact = "Rows that share a block are read as alternatives, of which only one is bought"
        notices.append(f"{fact}: {blocks}. If all are needed, say so with --groups required.")
    return [each for row in rows for each in _with_copies(row, notices)]


def _unify_spellings(rows: list[Row], notices: list[str]) -> None:
    """Spells each block's name one way, or a "PUMP" below a "Pump" would be a second block in series."""
    spellings: dict[str, str] = {}
    changed, parents = [], {_key(row.values["parent"]) for row in rows if "parent" in row.values}
    for row in rows:
        if "tag" in row.values and not row.values.keys() & {"block", "part"}:
            row.values["part"] = row.values["tag"]
        for role in ("parent", "block" if "block" in row.values else "part"):
            if (name := row.values.get(role)) and (role != "part" or _key(name) in parents):
                row.values[role] = first = spellings.setdefault(_key(name), name)
                if first != name:
                    changed.append(f'Row {row.number + 1}: "{name}" is taken to be "{first}".')
    notices += changed[:_MOST_SPELLINGS]


def _parent_name(row: Row) -> str | None:
    return (row.parent.values.get("block") or row.parent.name) if row.parent else row.values.get("parent")


def _part_by_parent(rows: list[Row]) -> None:
    """Renames blocks that have one name in different assemblies, since they are different blocks."""
    parents: dict[str, set[object]] = {}
    for row in rows:
        if "block" in row.values and (parent := _parent_name(row)):
            parents.setdefault(row.values["block"], set()).add(parent)
    last: dict[str, str] = {}
    for row in rows:
        if len(parents.get(name := row.values.get("block", ""), ())) > 1:
            last[name] = f"{name} ({parent})" if (parent := _parent_name(row)) else last.get(name, name)
            row.values["block"] = last[name]


def _each_its_own(plan: Plan, rows: list[Row], groups: set[str], notices: list[str]) -> list[Row]:
    """Makes a block of each row that has none, or whose block is a group. Namesakes are told apart."""
    for row in rows:
        if row.values.get("block") in groups and _has_figures(row):
            row.values |= {"part": row.name, "group": row.values.pop("block")}
    own = [row for row in rows if row.name and "block" not in row.values]
    taken = {row.values.get(role) for row in rows for role in ("block", "group")}
    names = Counter(row.name for row in own)
    tags = Counter((row.name, row.values.get("tag")) for row in own)
    seen: dict[str, Row] = {}
    for row in own:
        name = row.name
        if names[row.name] > 1 or name in taken:
            tag = row.values.get("tag") if tags[name, row.values.get("tag")] == 1 else None
            if mark := (tag if tag != name else None) or row.values.get("group") or _parent_name(row):
                name = f"{name} ({mark})"
        if name in seen:
            cause = (
                f"repeats row {seen[name].number + 1}, and nothing tells the two apart. If both are needed, give each "
                f"a Tag{_possible_tag(plan, own)}; if they are alternatives, give them one Block and names of their own"
            )
            raise InputError(plan.fault(row.number, "part", cause))
        seen[name] = row
        row.values |= {"part": row.name, "block": name}
    same = [row for before, row in pairwise(own) if row.values.get("tag", 0) == before.values.get("tag")]
    header = plan.column("tag").header
    advice = f'If they are alternatives, make that column the block (--column "{header}=block").'
    notices += naming(same, f"Each row is needed, though some share their {header} with the row above", advice)
    return _with_parents(rows)


def _possible_tag(plan: Plan, rows: list[Row]) -> str:
    for index, column in enumerate(plan.columns):
        texts = {row.cells[index] for row in rows if not is_figure(row.cells[index])} - {""}
        if not column.role and len(texts) == len(rows):
            return f', which "{plan.name_of(index)}" could be (--column "{plan.name_of(index)}=tag")'
    return ""


def _with_parents(rows: list[Row]) -> list[Row]:
    """Names each row's parent. A group of rows that are all required gets a row of its own if it has a parent."""
    arranged, groups = [], set()
    for row in rows:
        parent = _parent_name(row)
        if row.parent and row.values.get("parent", 0) == row.parent.values.get("group"):
            parent = row.values["parent"]
        if group := row.values.get("group"):
            if parent and parent != group and "level" not in row.values and group not in groups:
                arranged.append(Row(row.number, row.cells, False, {"block": group, "parent": parent}))
            groups.add(group)
            parent = parent if row.parent and "level" in row.values else group
        row.values |= {"parent": parent} if parent else {}
        arranged.append(row)
    for row in rows:
        row.values.pop("group", None)
    return arranged


def _with_copies(row: Row, notices: list[str]) -> list[Row]:
    """Turns an assembly's quantity into copies of all that is in it."""
    values = row.values
    if not row.is_assembly or "block" not in values:
        return [row]
    is_module = bool(values.keys() & set(words.LIFE_ROLES))
    if not is_module:
        if figures := [role for role in values if ":" in role]:
            notices.append(f"The assembly's figures in {rows_named([row])} are left out: its parts have their own.")
        for role in (*figures, "part"):
            values.pop(role, None)
    needed = values.get("needed", 1)
    if "copies" in values or (needed == 1 if is_module else all(values.get(role, 1) == 1 for role in _COUNTS)):
        return [row]
    low, high = values.pop("min", needed), values.pop("max", None)
    values.pop("needed", None)
    copies = {"copies": [low, max(low, needed) if high is None else high], "copies_needed": needed}
    notices.append(f"The assembly in {rows_named([row])} is needed {needed} times, each with all of its parts.")
    if not is_module:
        values |= copies
        return [row]
    name = f"{values['block']} × {needed}"
    around = {"block": name} | copies | ({"parent": values["parent"]} if "parent" in values else {})
    values |= {"parent": name} | ({} if high is None else {"max": 1})
    return [Row(row.number, row.cells, False, around), row]
