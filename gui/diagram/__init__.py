"""The block diagram that builds a project."""
