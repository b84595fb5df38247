"""Plain exact methods, which serve to check the others and to teach."""
