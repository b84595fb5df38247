"""Charts and diagrams, as drawings."""
