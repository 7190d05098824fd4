"""Varying a design: solving for one input, and searching among many."""
