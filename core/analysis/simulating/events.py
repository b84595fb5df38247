"""One repaired block, played out event by event: failures, orders, deliveries and repairs. It uses no chain."""

import math
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count

from numpy.random import Generator

from core.analysis.simulating.lives import draw_lives
from core.blocks.lives import failure_rates
from core.model.project import Block, Part
from core.model.quantities import AgeingLife, ends
from core.problem.result import Line
from core.support.arrays import Floats

Outage = tuple[float, float]  # its start and its end, in hours

_DRAWS = 256


def _stream(draw: Callable[[], Floats]) -> Iterator[float]:
    while True:
        yield from draw().tolist()


class _Kind:
    """One part, in its worst case, with its shelf and its units that wait for a delivery."""

    def __init__(
        self, rng: Generator, part: Part, size: float, stock: int, hours: float | None, own_share: float
    ) -> None:
        life = part.reliability or 0.0
        self.rate, self.size, self.shelf = failure_rates(life, hours)[0], size, stock
        self.repair_hours, self.lead_hours = ends(part.mttr or 0.0)[1], ends(part.lead_hours)[1]
        self.unsupplied = 0
        if not self.rate * own_share:
            self.lives: Iterator[float] = iter(lambda: math.inf, None)
        elif isinstance(life, AgeingLife):
            self.lives = _stream(lambda: draw_lives(rng, life, _DRAWS) / own_share)
        else:
            self.lives = _stream(lambda: rng.exponential(1 / (self.rate * own_share), _DRAWS))


@dataclass(slots=True, eq=False)
class _Spare:
    kind: _Kind
    life: float
    since: float
    is_waiting: bool = True


class RepairedBlock:
    """A discrete-event simulation of one repaired block.

    Its own clock stands still during a failed changeover, as the model has it, and `delay` adds up those stops.
    """

    def __init__(self, rng: Generator, block: Block, lines: Sequence[Line], mission_hours: float | None) -> None:
        parts = {part.name: part for part in block.parts}
        first, units = parts[lines[0].part or ""], sum(line.count for line in lines)
        is_standby = lines[0].redundancy == "standby"
        shared = block.common_cause if units > 1 else 0
        self.block, self.target, self.needed = block, block.target, block.needed_of(first)
        self.free_places = self.needed if is_standby else units
        self.free_crews = block.crews or units
        self.waits = _stream(lambda: rng.exponential(size=_DRAWS))
        self.chances = _stream(lambda: rng.random(_DRAWS))
        self.events: list[tuple[float, int, Callable[..., None], object]] = []
        self.numbers = count()
        self.spares: deque[_Spare] = deque()
        self.queue: deque[_Kind] = deque()
        self.sound: dict[_Kind, int] = {}
        self.now = self.delay = 0.0
        self.down_since: float | None = None
        self.outages: list[Outage] = []
        for line in lines:
            part = parts[line.part or ""]
            kind = _Kind(rng, part, block.size_of(part), line.stock or 0, mission_hours, 1 - shared)
            self.sound[kind] = 0
            for _ in range(line.count):
                self._install(kind)
        self.changeover = kind.repair_hours if block.changeover_hours is None else block.changeover_hours
        self.shared_rate = shared * kind.rate
        self.next_strike = next(self.waits) / self.shared_rate if self.shared_rate else math.inf

    def outages_until(self, end: float) -> list[Outage]:
        """Plays on to `end`, and gives the outages since the last call. They may overlap, and run past the end."""
        while self.next_strike < end:
            self._play_until(self.next_strike)
            self._strike()
        self._play_until(end)
        found, self.outages = self.outages, [outage for outage in self.outages if outage[1] > end]
        return found if self.down_since is None else [*found, (self.down_since, math.inf)]

    def _play_until(self, end: float) -> None:
        events = self.events
        while events and events[0][0] + self.delay < end:
            self.now, _, happen, subject = heappop(events)
            happen(subject)

    def _after(self, hours: float, happen: Callable[..., None], subject: object) -> None:
        heappush(self.events, (self.now + hours, next(self.numbers), happen, subject))

    def _install(self, kind: _Kind) -> None:
        self.sound[kind] += 1
        life = next(kind.lives)
        if self.free_places:
            self.free_places -= 1
            self._after(life, self._fail_running, kind)
        else:
            self.spares.append(spare := _Spare(kind, life, self.now))
            if self.block.dormancy:
                self._after(life / self.block.dormancy, self._fail_waiting, spare)
        if self.down_since is not None and self._meets_demand():
            self.outages.append((self.down_since, self.now + self.delay))
            self.down_since = None

    def _fail_running(self, kind: _Kind) -> None:
        if self.spares:
            spare = self.spares.popleft()
            spare.is_waiting = False
            self._after(spare.life - self.block.dormancy * (self.now - spare.since), self._fail_running, spare.kind)
            if next(self.chances) >= self.block.switch:
                self.outages.append((self.now + self.delay, self.now + self.delay + self.changeover))
                self.delay += self.changeover
        else:
            self.free_places += 1
        self._lose(kind)

    def _fail_waiting(self, spare: _Spare) -> None:
        if spare.is_waiting:
            self.spares.remove(spare)
            self._lose(spare.kind)

    def _lose(self, kind: _Kind) -> None:
        self.sound[kind] -= 1
        if self.down_since is None and not self._meets_demand():
            self.down_since = self.now + self.delay
        if kind.lead_hours:
            self._after(next(self.waits) * kind.lead_hours, self._deliver, kind)
            if not kind.shelf:
                kind.unsupplied += 1
                return
            kind.shelf -= 1
        self._hand_to_crew(kind)

    def _deliver(self, kind: _Kind) -> None:
        if kind.unsupplied:
            kind.unsupplied -= 1
            self._hand_to_crew(kind)
        else:
            kind.shelf += 1

    def _hand_to_crew(self, kind: _Kind) -> None:
        if self.free_crews:
            self.free_crews -= 1
            self._after(next(self.waits) * kind.repair_hours, self._finish_repair, kind)
        else:
            self.queue.append(kind)

    def _finish_repair(self, kind: _Kind) -> None:
        self.free_crews += 1
        if self.queue:
            self._hand_to_crew(self.queue.popleft())
        self._install(kind)

    def _strike(self) -> None:
        """Plays a common-cause failure: it lasts one repair, plus one delivery if the shelf lacks the units needed."""
        (kind,) = self.sound
        hours = next(self.waits) * kind.repair_hours
        if kind.shelf < self.needed:
            hours += next(self.waits) * kind.lead_hours
        self.outages.append((self.next_strike, self.next_strike + hours))
        self.next_strike += hours + next(self.waits) / self.shared_rate

    def _meets_demand(self) -> bool:
        return sum(kind.size * units for kind, units in self.sound.items()) >= self.target
