"""The analyses on offer. The Analyse menu, its forms and the commands are all made from this table."""

from core.report.content.analyses import (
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

ANALYSES = {
    module.ANALYSIS.name: module.ANALYSIS
    for module in (life, cuts, front, sweep, improve, compare, simulate, firmness, repeat, compare_methods)
}
