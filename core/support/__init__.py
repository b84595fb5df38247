"""Small tools that every layer may use: array types, dominance, and the way to stop long work."""
