"""Results in words, tables and figures, and their writers."""
