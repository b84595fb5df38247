"""The long-run figures of repaired blocks."""

from typing import NamedTuple

import numpy as np

from core.blocks.chain import Chains, level_chances
from core.blocks.mixtures import Draws, critical_chances
from core.model.project import Block
from core.support.arrays import Bools, Floats, Ints, to_chances


class LikeUnits(NamedTuple):
    """Blocks of one part each. Every field is by block."""

    units: Ints
    needed: Ints
    stock: Ints
    crews: Ints
    standby: Bools
    rate: Floats
    repair_hours: Floats
    lead_hours: Floats
    dormancy: Floats
    switch: Floats
    changeover_hours: Floats
    common_cause: Floats

    @property
    def shared_rate(self) -> Floats:
        return self.rate * self.common_cause * (self.units > 1)

    @property
    def chains(self) -> Chains:
        running, own_rate = np.where(self.standby, self.needed, self.units), self.rate - self.shared_rate
        times = self.repair_hours, self.lead_hours
        return Chains(self.units, running, self.stock, self.crews, own_rate, self.dormancy, *times)


class LongRun(NamedTuple):
    up: Floats
    down: Floats
    outages: Floats  # per hour
    failures: Floats  # of units, per hour


def long_run(blocks: LikeUnits) -> LongRun:
    """Gives the steady-state figures of repaired blocks of like units, with NaN where the numbers overflow."""
    chains = blocks.chains
    with_spare, at_brink, down, failures, short_of_spares = np.empty((5, len(blocks.units)))
    for rows, chances, short in level_chances(chains, blocks.needed):
        short_of_spares[rows] = short
        spare = (blocks.units - blocks.needed)[rows, None] - np.arange(chances.shape[1])
        with_spare[rows], at_brink[rows], down[rows] = (
            (chances * states).sum(axis=1) for states in (spare > 0, spare == 0, spare < 0)
        )
        failures[rows] = (chances * chains.at(rows).failure_rates(chances.shape[1])).sum(axis=1)
    up, running_failures = with_spare + at_brink, blocks.needed * chains.rate
    with np.errstate(all="ignore"):
        missed = blocks.standby * (1 - blocks.switch) * running_failures * with_spare
        paused = missed * blocks.changeover_hours
        shared = blocks.shared_rate
        # After a common cause the block waits for a delivery, unless the units that it needs are on the shelf.
        struck = shared * (blocks.repair_hours + blocks.lead_hours * short_of_spares)
        stretch = (1 + paused) * (1 + struck)
        return LongRun(
            up / stretch,
            (down + paused + struck * (1 + paused)) / stretch,
            (running_failures * at_brink + missed + shared * up) / stretch,
            failures / (1 + paused) + blocks.units * shared,
        )


def lone_hazards(rate: Floats, repair_hours: Floats, lead_hours: Floats) -> Floats:
    """Gives -ln A, where A is the availability of a unit that never waits for another's repair or order."""
    return np.log1p(rate * (repair_hours + lead_hours))


def lone_draws(hazards: Floats) -> list[Draws]:
    return [(np.array([hazard]), np.ones(1)) for hazard in hazards]


def mixture_outages(block: Block, mixture: Ints, rates: Floats, hazards: Floats) -> float:
    """Gives a mixed block's outages per hour, from each part's failure rate and lone hazard."""
    failures = mixture * rates * to_chances(hazards)[0]
    return float(failures @ critical_chances(block, mixture, lone_draws(hazards)))
