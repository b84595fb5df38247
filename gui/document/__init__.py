"""The open project: its edits, their undo, and its file."""
