"""The search methods, and the table that lists them."""
