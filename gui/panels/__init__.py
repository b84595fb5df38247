"""The forms beside the table."""
