"""The project as the user states it."""
