"""A simulated figure beside the computed one."""

from dataclasses import dataclass

from core.problem.simulation import standard_error


@dataclass(frozen=True)
class Estimate:
    computed: float
    simulated: float
    standard_error: float

    @classmethod
    def of(cls, computed: float, hits: int, trials: int) -> "Estimate":
        share = hits / trials
        # With no miss at all the sample's own error is 0, which would claim too much.
        return cls(computed, share, standard_error(share if 0 < share < 1 else computed, trials))
