"""Ways to make a problem smaller before it is searched, none of which can lose the best design."""
