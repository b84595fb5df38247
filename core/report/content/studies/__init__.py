"""The studies on offer. The Analyse menu, its forms and the commands are all made from this table."""

from core.report.content.studies import (
    compare,
    compare_methods,
    cuts,
    firmness,
    front,
    improve,
    life,
    repeat,
    simulate,
    sweep,
)

STUDIES = {
    module.STUDY.name: module.STUDY
    for module in (life, cuts, front, sweep, improve, compare, simulate, firmness, repeat, compare_methods)
}
