"""Forms that open on request."""
