"""The thresholds that choose the route to a proof. They change how long it takes, and never the answer."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameters:
    """The thresholds of the exact methods. A test sets others, to send a small project down a large one's route."""

    # Pareto aggregation.
    most_pairs: float = 4_000_000  # of a partial design and an option, in one step; fewer with many dimensions
    first_effort: float = 0.01  # the share of that which is tried before any other method

    # Decomposition into groups.
    suggestions: int = 30  # designs that each way to build a group adds to its pool at one set of prices
    suggested_slopes: int = 120  # prices of a train's hazard that are tried for those
    most_run_pairs: float = 200_000  # of a label and an option, beyond which a train is listed in pieces
    fewest_combinations: int = 1500  # of clusters, that are worth bounding at once
    easy_gap: float = 0.02  # of a group's priced cost: a gap that is quick to list

    # Systems that are searched as a whole.
    most_skeletons: int = 64  # ways to buy or build its modules and to number its trains
    blocks_in_a_long_train: float = 13  # from which a few groups are searched together, and not one by one
    blocks_in_a_train: float = 2.5  # on average, from which the search of trains is used and not that of networks
    most_trains: int = 6  # in one group, for decomposition; and in all, for the search of a few long trains
    most_network_blocks: int = 16  # in one network, for decomposition
    listing_work: float = 20_000  # labels for one box of trains, before it is split instead
    boxes_to_local_search: int = 40
    network_beam: int = 250  # partial designs that the first dive into a network follows
    depth_first_work: float = 100_000_000  # partial designs times nodes, before outer approximation takes a turn

    # Label setting. A label is a partial design, and work is counted in labels.
    few_labels: float = 300  # so few that pruning them hard costs more than it saves
    batch_sizes: tuple[int, int] = (4_000, 200_000)  # the bounds on how many are extended at once
    labels_for_many_multipliers: int = 3000
    labels_to_meet: int = 100  # from which they may be completed by meeting in the middle
    pairs_to_meet: float = 16  # for each label; beyond that, extending them is cheaper
    share_of_gap_to_meet: float = 0.5  # meeting in the middle may forgo so much of the next bound
    work_on_ties: float = 300_000  # after a design is found, before its ties are left for later
    work_before_highs: float = 150_000_000
