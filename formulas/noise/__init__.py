"""Noise in a telephone channel of an FDM/FM system, and how it adds along a route."""
