"""The repair chain: how many units of a block are out, in the long run.

A state is the number of units that are out, which is its level, and the number on order. Levels are eliminated from
the top, in the way of Grassmann, Taksar and Heyman: nothing is ever subtracted, so the smallest chances keep their
digits. Chains of about one size go through together, as one array.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.support.arrays import Bools, Floats, Ints
from core.support.interruption import checkpoint

_BATCH_CELLS = 6_000_000
_PANEL = 12  # states that are eliminated one by one; a larger level goes a panel at a time
_ALIKE = 1.12  # sizes within this ratio share a batch


class Chains(NamedTuple):
    """The settings of many Markov chains of repaired blocks, with an entry for each chain in every field."""

    units: Ints
    running: Ints  # the most units that run; any others wait
    stock: Ints
    crews: Ints
    rate: Floats  # of a running unit's failures
    dormancy: Floats
    repair_hours: Floats
    lead_hours: Floats

    def at(self, rows: Ints) -> "Chains":
        return Chains(*(field[rows] for field in self))  # type: ignore[arg-type]

    @property
    def tracks_orders(self) -> Bools:
        """Whether each chain's state needs the number on order, because a unit may wait for another's order or crew."""
        return (self.lead_hours > 0) & ((self.stock > 0) | (self.crews < self.units))

    @property
    def work(self) -> Floats:
        """A measure of the time that each chain takes to solve."""
        return np.where(self.tracks_orders, self.units * (self.units + self.stock + 0.0) ** 3, self.units)

    def failure_rates(self, levels: int) -> Floats:
        """Gives the rate at which units fail, by chain and number of units that are out."""
        sound = np.maximum(self.units[:, None] - np.arange(levels), 0)
        running = np.minimum(sound, self.running[:, None])
        return self.rate[:, None] * (running + self.dormancy[:, None] * (sound - running))


def level_chances(chains: Chains, spares: Ints) -> Iterator[tuple[Ints, Floats, Floats]]:
    """Solves chains in batches, and yields their indices, chances by level and chances of a short shelf.

    The shelf is short if it holds fewer than `spares`, which has a meaning only for chains with a lead time. A chain
    whose numbers overflow has NaN.
    """
    tracked = chains.tracks_orders
    height, width = (np.ceil(np.log(size) / np.log(_ALIKE)) for size in (chains.units, chains.units + chains.stock))
    kinds = height * 1000 + np.where(tracked, 1 + width, 0)
    for kind in np.unique(kinds):
        alike = np.flatnonzero(kinds == kind)
        top, widest = chains.units[alike].max(), (chains.units + chains.stock)[alike].max() + 1
        batch = max(_BATCH_CELLS // ((top + 3) * (widest**2 if tracked[alike[0]] else 1)), 1)
        for rows in np.split(alike, range(batch, len(alike), batch)):
            checkpoint()
            with np.errstate(all="ignore"):
                if tracked[rows[0]]:
                    steps, short = _ratios_with_orders(chains.at(rows), spares[rows])
                else:
                    steps, short = _ratios(chains.at(rows)), np.ones((len(rows), 1))
                logs = np.cumsum(np.log(np.column_stack([np.ones(len(rows)), steps])), axis=1)
                weights = np.exp(logs - logs.max(axis=1, keepdims=True))
                chances = weights / weights.sum(axis=1, keepdims=True)
            yield rows, chances, (chances * short).sum(axis=1)


def _ratios(chains: Chains) -> Floats:
    """Gives the ratio of each level's chance to that of the level below, for birth-death chains."""
    top = int(chains.units.max())
    at_work = np.minimum(np.arange(1, top + 1), chains.crews[:, None])
    return chains.failure_rates(top) * (chains.repair_hours + chains.lead_hours)[:, None] / at_work


def _ratios_with_orders(chains: Chains, spares: Ints) -> tuple[Floats, Floats]:
    """Gives the ratios of the levels' chances, and at each level the chance of fewer than `spares` on the shelf."""
    count, top, most_stock = len(chains.units), int(chains.units.max()), int(chains.stock.max())
    failing = chains.failure_rates(top + 1)
    stays: list[Floats] = []  # by level from the top: the hours in each state, from each, before a step down
    for level in range(top, -1, -1):
        checkpoint()
        ordered = np.arange(most_stock + level + 1)
        rates = np.zeros((count, len(ordered), len(ordered)))
        if stays:
            # A failure orders a unit and goes up a level, whence a repair brings the chain back.
            rates += failing[:, level, None, None] * stays[-1][:, 1:, :-1] * _repairing(chains, level + 1)[:, None, :-1]
        rates[:, ordered[1:], ordered[:-1]] += ordered[1:] / chains.lead_hours[:, None]
        if level:
            stays.append(_hours_before_exit(rates, _repairing(chains, level)))

    # With every unit sound, the state with nothing on order takes the place of the step down.
    others = rates[:, :1, 1:] @ _hours_before_exit(rates[:, 1:, 1:].copy(), rates[:, 1:, 0].copy())
    shares, ratios = np.column_stack([np.ones(count), others[:, 0]]), np.empty((count, top))
    shares /= shares.sum(axis=1, keepdims=True)
    is_short = np.arange(most_stock + top + 1) > (chains.stock - spares)[:, None]
    short = [shares.sum(axis=1, where=is_short[:, : shares.shape[1]])]
    for level, hours in enumerate(reversed(stays)):
        shares = (shares[:, None] @ hours[:, 1:])[:, 0]
        total = shares.sum(axis=1)
        shares, ratios[:, level] = shares / total[:, None], failing[:, level] * total
        short.append(shares.sum(axis=1, where=is_short[:, : shares.shape[1]]))
    return ratios, np.column_stack(short)


def _repairing(chains: Chains, level: int) -> Floats:
    """Gives the rate of repairs at a level, by chain and number on order, including states that are never reached."""
    awaiting = np.maximum(np.arange(chains.stock.max() + level + 1) - chains.stock[:, None], 0)
    return np.clip(level - awaiting, 0, chains.crews[:, None]) / chains.repair_hours[:, None]


def _hours_before_exit(rates: Floats, exits: Floats) -> Floats:
    """Gives the mean hours spent in each state before an exit, by chain, first state and state.

    It overwrites its arguments, and ignores the diagonal of `rates`.
    """
    size = rates.shape[1]
    step, times = (1, np.multiply) if size <= _PANEL else (_PANEL, np.matmul)
    for start in range(0, size, step):
        own = slice(start, start + step)
        leaving = exits[:, own] + rates[:, own, start + step :].sum(axis=2)
        hours = 1 / leaving[:, :, None] if step == 1 else _hours_before_exit(rates[:, own, own].copy(), leaving)
        into, onward = times(rates[:, :, own], hours), rates[:, own].copy()
        exits += times(into, exits[:, own, None])[:, :, 0]
        rates += times(into, onward)
        rates[:, :, own], rates[:, own] = into, times(hours, onward)
        rates[:, own, own] = hours
    return rates
