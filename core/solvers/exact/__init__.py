"""The solver that proves its answer, for every project whose unit reliabilities are given.

`route` chooses among the methods by the shape of the system, once its small groups have been aggregated.

- Blocks and small groups in series, short parallel trains among them: `series`, bounded by the Lagrangian relaxation in
  `knapsack.column_generation`.
- Two or a few long trains, in parallel or in a vote: `trains`, bounded by `linearisation.tangents`.
- A series of several large groups: `decomposition`, bounded by pricing the limits in `decomposition.pricing`.
- One large network: `networks`, bounded by `networks.budget_bounds` and `networks.outer_approximation`.

`skeleton` describes what aggregation leaves of a system, and `incumbents` finds good designs during a long proof.
"""
