"""The oldest format version that can hold a project, so that a file opens in as many releases as it can."""

from typing import Any

from core.model.fields import FIELDS
from core.model.places import kind_of, objects
from core.model.quantities import RATE_FORMS
from core.model.studies import STUDIES

FORMAT_VERSION = max(field.version for field in FIELDS)
_VERSIONS = {(field.on, field.key): field.version for field in FIELDS}


def version_for(project: dict[str, Any]) -> int:
    """Gives the version to save a valid project as, from the keys and the forms of value that it uses."""
    lines = (line for kept in project.get("designs", ()) for line in kept["design"])
    nodes = [(kind_of(place), node) for place, node in objects(project)]
    has_new_forms = (
        "report" in project
        or any("stock" in line or "part" not in line for line in lines)
        or any(_is_new_life(node.get("reliability")) for _, node in nodes)
    )
    of_kind = STUDIES[project.get("study", "redundancy")].version
    of_keys = (_VERSIONS.get((kind, key), 1) for kind, node in nodes for key in node)
    return max(of_kind, 2 if has_new_forms else 1, *of_keys)


def _is_new_life(life: Any) -> bool:
    return isinstance(life, dict) and ("lognormal" in life or any(type(life.get(form)) is dict for form in RATE_FORMS))
