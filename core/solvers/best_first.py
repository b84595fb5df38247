"""Best-first branch and bound: the queue of subproblems and the loop that all such searches here share."""

import heapq
import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Generic, TypeVar

from core.solvers.search import Search


@dataclass(eq=False)
class Subproblem:
    """A set of designs, none of which has an objective below `bound`."""

    bound: float

    def __lt__(self, other: "Subproblem") -> bool:
        return self.bound < other.bound


Node = TypeVar("Node", bound=Subproblem)


class BestFirst(Generic[Node]):
    """A queue that yields the subproblem of least bound, until none that is left can match the best design.

    The caller explores each, and pushes back the parts that it has not settled. After each, `on_bound` is told the
    bound on all that still wait. By default that is taken for the bound of the whole search.
    """

    def __init__(
        self, search: Search, roots: Iterable[Node] = (), on_bound: Callable[[float], object] | None = None
    ) -> None:
        self.search, self.on_bound = search, on_bound or search.raise_bound
        self._waiting = sorted(roots)

    @property
    def bound(self) -> float:
        return self._waiting[0].bound if self._waiting else math.inf

    @property
    def is_done(self) -> bool:
        return not self._waiting or self.bound > self.search.cutoff

    def push(self, node: Node) -> None:
        heapq.heappush(self._waiting, node)

    def __iter__(self) -> Iterator[Node]:
        while not self.is_done:
            self.search.step += 1
            yield heapq.heappop(self._waiting)
            self.on_bound(self.bound)
