"""The worker, and the solves, studies, imports and exports."""
