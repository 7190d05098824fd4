"""A calculation as an ordered list of named steps, worked out on demand from rules."""
