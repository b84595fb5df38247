"""The multiple-choice knapsack problem: pick one option from each stage, at least cost, within the caps.

`column_generation` prices the caps. `widening` then proves the optimum by `label_setting`, which prunes with
`lagrangian_bounds` and finishes by `meet_in_the_middle`. `highs` solves the same problem as a MILP.
"""
