"""Lagrangian decomposition, for a plant that is a series of groups which only the limits tie together.

`pricing` puts a price on each limit, after which each group is a problem of its own. `groups` solves that problem
for each of its `alternatives`: `run_labels` lists the ways to fill each train, and `cluster_search` combines them.
"""
