"""The reliability-redundancy allocation problem (RRAP): unit reliabilities are chosen, as well as counts.

`cutting_planes` leads the search. `implicit_enumeration` lists the counts to try, `fitting` finds their reliabilities
by `slsqp`, and `lagrangian_cuts` bounds the other counts with the help of `interval_bounds`.
"""
