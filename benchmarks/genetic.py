"""How often each preset of the genetic algorithm finds the proven optimum.

python benchmarks/genetic.py [RUNS]    100 by default
"""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))
import core
import resources

if __name__ == "__main__":
    runs = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    presets = [f"ga:{name}" for name in ("default", "paper1", "paper2", "paper3", "paper5")]
    for name in ("fuzzy-modular", "ownership-15", "fyffe-170"):
        for series in core.repeat(core.load(resources.example_path(name)), runs, solvers=presets).series:
            times = f"mean {series.seconds.mean:.2f} s, slowest {series.seconds.worst:.2f} s"
            print(
                f"{name:15}{series.solver:12}{series.at_optimum:4} of {runs} at "
                f"the optimum, {series.feasible} feasible; {times}",
                flush=True,
            )
