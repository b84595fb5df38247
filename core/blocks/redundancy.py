"""The chance that a block of like units works, and that it fails, each to full precision.

`hazard` is -ln r of one unit. Counts may be real, which the Lagrange method needs.
"""

from collections.abc import Sequence

import numpy as np

from core.blocks.tails import poisson_tails
from core.model.project import Block
from core.support.arrays import Bools, Floats, to_chances

_COLD = 1e-30  # a dormancy that changes no digit


def shared_hazard(hazard: Floats, count: Floats, common_cause: Floats | float) -> Floats:
    """Gives the common-cause part of a unit's hazard, which takes all units at once. A lone unit has none."""
    return hazard * common_cause * np.clip(count - 1, 0, 1)


def with_common_cause(works: Floats, fails: Floats, shared: Floats) -> tuple[Floats, Floats]:
    """Puts a block in series with its common cause, whose hazard is `shared`."""
    spared, struck = to_chances(shared)
    return spared * works, struck + spared * fails


def active(hazard: Floats, count: Floats, needed: Floats) -> tuple[Floats, Floats]:
    r, q = to_chances(hazard)
    if (needed == 1).all():
        with np.errstate(divide="ignore"):
            all_fail = count * np.where(q < 0.5, np.log(q), np.log1p(-r))
        works, fails = -np.expm1(all_fail), q**count
    else:
        from scipy.special import betainc

        too_many = count - needed + 1
        works, fails = np.array([betainc(needed, too_many, r), betainc(too_many, needed, q)], dtype=float)
    return works, fails


def voting_slope(hazard: Floats, count: Floats, needed: int) -> Floats:
    """Gives how fast the chance that enough active units work rises with the reliability of each."""
    r, q = to_chances(hazard)
    if needed == 1:  # loading scipy takes longer than most solves
        return count * q ** (count - 1)
    from scipy.special import betaln, xlogy

    return np.exp(xlogy(needed - 1, r) + xlogy(count - needed, q) - betaln(needed, count - needed + 1))


def standby(
    hazard: Floats, count: Floats, needed: Floats, switch: Floats, once: Bools, dormancy: Floats
) -> tuple[Floats, Floats]:
    """Gives the chances that a standby block works and fails, for units with an exponential life."""
    failures, too_many = needed * hazard, count - needed + 1
    # With a changeover for each failure, those that miss and those that succeed are independent Poisson counts.
    handled = np.where(once, failures, failures * switch)
    enough, run_out = poisson_tails(too_many, handled)
    if len(warm := np.flatnonzero((dormancy > _COLD) & (handled > 0))):
        enough[warm], run_out[warm] = _warm_spares(handled[warm], (dormancy * hazard)[warm], too_many[warm])
    none, some = to_chances(np.where(once, failures, failures * (1 - switch)))
    works = np.where(once, (1 - switch) * none + switch * enough, none * enough)
    fails = np.where(once, (1 - switch) * some + switch * run_out, some + none * run_out)
    return works, fails


def _warm_spares(handled: Floats, waiting: Floats, too_many: Floats) -> tuple[Floats, Floats]:
    """Gives the chances that warm spares suffice and that they run out.

    Each lost spare slows the losses by one step, so their number is negative binomial, not Poisson.
    """
    from scipy.special import betainc, betaincc

    kept, lost = to_chances(waiting)
    size = handled / waiting
    if_few = betaincc(too_many, size, lost), betainc(too_many, size, lost)
    if_many = betainc(size, too_many, kept), betaincc(size, too_many, kept)
    enough, run_out = np.where(lost < 0.5, if_few, if_many)
    return enough, run_out


def like_units(hazard: Floats, count: Floats, on_standby: Bools, settings: Sequence[Floats]) -> tuple[Floats, Floats]:
    """Gives the chances that a block works and fails, with active units or exponential ones on standby.

    `settings` has `needed`, and then those of `settings_of`.
    """
    needed, common_cause, switch, once, dormancy = settings
    shared = shared_hazard(hazard, count, common_cause) if common_cause.any() else None
    own = hazard if shared is None else hazard - shared
    works, fails = active(own, count, needed)
    # With no spare there is nothing to switch to, and the active formula holds.
    if len(at := (on_standby & (count > needed)).nonzero()[0]):
        works[at], fails[at] = standby(own[at], count[at], needed[at], switch[at], once[at] > 0, dormancy[at])
    return (works, fails) if shared is None else with_common_cause(works, fails, shared)


def settings_of(block: Block) -> tuple[float, ...]:
    return block.common_cause, block.switch, block.switching == "once", block.dormancy


def renewal_standby(at_least: Floats, unit_works: float, switch: float, once: bool) -> tuple[Floats, Floats]:
    """Gives the chances that 1, 2, ... standby units work and fail, from those of at least 1, 2, ... failures."""
    exactly = np.concatenate([[unit_works], np.maximum(-np.diff(at_least), 0)])
    failures = np.arange(len(at_least))
    switched = switch ** (np.minimum(failures, 1) if once else failures)
    return np.cumsum(switched * exactly), np.cumsum((1 - switched) * exactly) + at_least
