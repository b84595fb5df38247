"""A project compiled to arrays, and the one evaluator."""
