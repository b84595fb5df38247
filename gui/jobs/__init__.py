"""The worker, and the solves, analyses, imports and exports."""
