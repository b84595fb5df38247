"""The solver that proves its answer, for every project whose unit reliabilities are given.

`route` chooses among the methods. `series` proves blocks and small groups in series, `trains` proves a few long
trains in parallel or in a vote, and `networks` proves one large network.
"""
