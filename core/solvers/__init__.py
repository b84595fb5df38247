"""The methods that search for the best design, and the table of solvers that offers them.

Start at `registry`, which lists the solvers, or at `exact.route`, which chooses how a project is proved.

- `exact` proves the best design of a series, of parallel trains or of a network.
- `knapsack` solves the multiple-choice knapsack problem, to which those proofs reduce.
- `linearisation` has the tangents and chords that their lower bounds are made of.
- `presolve` makes a problem smaller first, chiefly by Pareto aggregation.
- `rrap` chooses unit reliabilities as well as counts.
- `heuristics` finds good designs with no proof, and `reference` has plain methods to check the others by.

These words are used throughout. Every objective is minimised, so a bound is a lower bound.

- A *slot* is one decision, such as how to fill a block. Each of its options is a *row*, and a design has one row for
  each slot.
- A *tally* is a figure that adds up along a series, such as a cost. Tallies are the *columns* of an array.
- A *hazard* is the tally -ln R, where R is the reliability or availability. Uncertain data give it several *cases*.
- A *stage* is a slot, or a whole group that has been aggregated into one list of options.
- A *train* is a series of blocks within a redundant group. A *run* is a series of stages, such as a train.
- A *label* is a partial design. It is *dominated* if another is no worse in any respect.
- The *cutoff* is the objective value above which a design can neither beat nor tie the best so far.
"""
