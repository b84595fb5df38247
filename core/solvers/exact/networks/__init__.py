"""Branch and bound for a network, or a vote of single blocks, that is too large to aggregate."""
