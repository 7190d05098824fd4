"""The keys of a design file, by subject."""
